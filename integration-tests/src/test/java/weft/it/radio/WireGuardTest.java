package weft.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.it.support.Needs;

/**
 * A hub with one WireGuard interface and three spokes, on Debian's kernel.
 *
 * <p>Node N has 10.77.0.N, and the tunnel address 10.78.0.N; the hub is 1. Spokes 3 and 4 have
 * 10.99.0.1 in front of that, as nodes do that are set up from one template.
 */
class WireGuardTest {
  private Guest guest;

  @Test
  void aHubJoinsItsListedPeersAndFollowsAReload(@TempDir Path scratch) throws IOException {
    Needs.program("wg", "wireguard-tools");
    try (Guest booted = Guest.likeTheHost(scratch)) {
      guest = booted;
      buildTunnels();
      guest.start("n1", Guest.WEFT, settings(1, "10.78.0.1, 10.78.0.2, 10.78.0.3"));
      for (int spoke = 2; spoke <= 4; spoke++) {
        guest.start("n" + spoke, Guest.WEFT, settings(spoke, "10.78.0.1"));
      }

      guest.awaitDaemons("n1", "n2", "n3", "n4");
      guest.awaitReach("n3", "10.77.0.2");
      assertThat(guest.in("n3", "ip route get 10.77.0.2"))
          .contains("via 10.78.0.1", "src 10.77.0.3");
      guest.until("the unlisted spoke's hello", () -> neighbors("one-way").contains("10.77.0.4"));
      assertThat(guest.in("n4", "ip route show proto 87")).isEmpty();

      guest.reload("n1", settings(1, "10.78.0.3, 10.78.0.4"));
      guest.awaitReach("n3", "10.77.0.4");
      guest.until("the end of the link to 2", () -> !neighbors("up").contains("10.77.0.2"));
    }
  }

  /** A WireGuard device keeps its socket where it was made, so loopback joins all four. */
  private void buildTunnels() {
    guest.sh(
        "ip link set lo up; cd /run; umask 077; for n in 1 2 3 4; do wg genkey | tee key$n | wg pubkey > public$n; done");
    for (int n = 1; n <= 4; n++) {
      guest.sh(
          """
          ip netns add n%1$d; ip link add wg0 type wireguard
          wg set wg0 private-key /run/key%1$d listen-port 5000%1$d; ip link set wg0 netns n%1$d
          """
              .formatted(n));
      guest.in(
          "n" + n,
          (n > 2 ? "ip address add 10.99.0.1 dev wg0; " : "")
              + "ip address add 10.78.0.%1$d dev wg0; ip address add 10.77.0.%1$d dev lo; ip link set lo up; ip link set wg0 up"
                  .formatted(n));
    }
    String peer =
        "wg set wg0 peer $(cat /run/public%1$d) endpoint 127.0.0.1:5000%1$d allowed-ips %2$s";
    for (int n = 2; n <= 4; n++) {
      guest.in("n1", peer.formatted(n, "10.78.0.%1$d,10.77.0.%1$d".formatted(n)));
      guest.in("n" + n, peer.formatted(1, "0.0.0.0/0"));
    }
  }

  private static String settings(int node, String peers) {
    return "kernel.source = router-id, router-id = 10.77.0.%d, interfaces.wg0 { address = 10.78.0.0/24, peers = [%s] }"
        .formatted(node, peers);
  }

  private List<String> neighbors(String state) {
    return guest.show("n1", "neighbors").get("neighbors").where("state", state).stream()
        .map(link -> link.get("neighbor").text())
        .toList();
  }
}
