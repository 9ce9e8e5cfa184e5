package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;

/** A triangle, with pings from n1 to n2. */
class LivenessTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final List<String> DIRECT = List.of("n1", "n2");
  private static final List<String> DETOUR = List.of("n1", "n3", "n2");

  private Lab lab;
  private LabNode sender;

  @BeforeEach
  void start() {
    lab = LABS.start(Topology.ring(3));
    sender = lab.node("n1");
    awaitPath(DIRECT);
  }

  private void awaitPath(List<String> path) {
    Wait.until("the path " + path, () -> lab.path("n1", "n2").equals(path));
  }

  private double costFactor() {
    return sender
        .show("neighbors")
        .get("neighbors")
        .where("address", lab.node("n2").address())
        .stream()
        .filter(link -> link.get("state").text().equals("up"))
        .mapToDouble(link -> link.get("costFactor").numberOr(1))
        .sum();
  }

  @Test
  void dataFromANeighborSparesTheProbesAndOutlastsItsStalledDaemon() {
    try (PingStream pings = sender.ping("n2")) {
      Wait.until(
          "the probes to begin and then to cease",
          () -> {
            long echoes = sender.counter("probes.echoes");
            pings.awaitReplies(50);
            return echoes > 0 && sender.counter("probes.echoes") == echoes;
          });
      long downs = sender.counter("links.down");
      lab.node("n2").signal("STOP");
      try {
        pings.awaitReplies(100);
      } finally {
        lab.node("n2").signal("CONT");
      }
      assertThat(sender.counter("links.down")).isEqualTo(downs);
    }
  }

  @Test
  void aLinkThatHasFailedThreeTimesComesBackDearerThanTheDetour() {
    try (PingStream pings = sender.ping("n2").awaitReplies(100)) {
      for (int failure = 0; failure < 3; failure++) {
        lab.link("n1", "n2").cut();
        Wait.until("the link to go down", () -> costFactor() == 0);
        lab.link("n1", "n2").mend();
        Wait.until("the link to come up", () -> costFactor() > 0);
      }
      assertThat(costFactor()).isGreaterThan(2);
      awaitPath(DETOUR);
      pings.awaitReplies(10);
    }
  }

  @Test
  void aLinkThatAnswersNoProbesIsALastResort() {
    String drop = "ip saddr " + lab.node("n2").address() + " udp dport 6698 drop";
    sender.sh(
        "nft 'table ip wall { chain in { type filter hook prerouting priority -300; "
            + drop
            + "; }; }'");
    try (PingStream pings = sender.ping("n2")) {
      Wait.until("the link to come back at the highest cost", () -> costFactor() > 500);
      awaitPath(DETOUR);
      Wait.until("the warning", () -> sender.log().contains("answers no probes"));
      pings.awaitReplies(10);
    }
  }
}
