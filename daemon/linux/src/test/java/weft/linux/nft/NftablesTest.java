package weft.linux.nft;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.Flow;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.report.Notice;
import weft.linux.Namespace;
import weft.linux.States;
import weft.linux.report.Diagnostics;

class NftablesTest {
  private final List<Notice> notices = new ArrayList<>();
  private final Diagnostics diagnostics = new Diagnostics(notices::add, () -> 0);

  private static Ruleset ruleset(States state) {
    return new Ruleset(state.build(), Map.of("lo", 1), Set.of(), true, 0xFF000000, "weft0");
  }

  @Test
  void aTableWithoutAnOwnerIsBuiltAgainAfterAFlush() {
    try (Namespace net = new Namespace()) {
      Nftables nftables = net.call(() -> new Nftables(true, false, diagnostics));
      Ruleset ruleset = ruleset(new States().silence("a").watch("10.0.0.0/8"));
      nftables.write(ruleset);
      String listing = net.sh("nft list ruleset");
      assertThat(listing).contains("oifname \"a\" drop", "oif . rt ip nexthop counter");
      net.sh("nft add table inet theirs; nft delete table inet theirs");
      assertThat(nftables.damaged()).isFalse();

      net.sh("nft flush ruleset");
      assertThat(nftables.damaged()).isTrue();
      nftables.write(ruleset);
      assertThat(net.sh("nft list ruleset")).isEqualTo(listing);
      nftables.close(false);
      assertThat(notices).isEmpty();
    }
  }

  @Test
  void aChainThatTheKernelRefusesIsNamedAndTheOthersAreWritten() {
    try (Namespace net = new Namespace()) {
      Nftables nftables = net.call(() -> new Nftables(true, false, diagnostics));
      net.sh("nft 'add chain inet weft meters { type filter hook input priority 7; }'");
      nftables.write(ruleset(new States().silence("a").meter(1, Flow.any(false))));
      assertThat(net.sh("nft list ruleset")).contains("oifname \"a\" drop");
      assertThat(notices).singleElement().asString().contains("traffic of flows");
      nftables.close(false);
    }
  }

  @Test
  void nestedAndAdjacentPrefixesBecomeOneInterval() {
    List<Prefix> prefixes =
        Stream.of("10.0.1.0/24", "10.0.0.7", "10.0.0.0/24", "10.0.255.255", "192.0.0.0/2")
            .map(Prefix::parse)
            .toList();
    assertThat(Intervals.of(prefixes))
        .extracting(element -> (element.end() ? "before " : "from ") + Address.of(element.key()))
        .containsExactly(
            "from 10.0.0.0",
            "before 10.0.2.0",
            "from 10.0.255.255",
            "before 10.1.0.0",
            "from 192.0.0.0");
  }
}
