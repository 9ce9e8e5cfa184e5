package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Alongside;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.Machine;
import weft.lab.topology.Topology;

/** A line of five with /32 addresses, a LAN in the middle and a gateway at each end. */
@Alongside
class RoutingTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static Lab lab;

  @BeforeAll
  static void startLine() {
    lab =
        LABS.build(
            Topology.line(5)
                .node(
                    "n1",
                    n ->
                        n.announce("0.0.0.0/0", "::/0 from fd00:a::/32")
                            .host("west", "192.0.2.2/24", "2001:db8::2/64"))
                .node(
                    "n5",
                    n ->
                        n.announce("0.0.0.0/0", "::/0 from fd00:b::/32")
                            .host("east", "192.0.2.2/24", "2001:db8::2/64"))
                .node(
                    "n2",
                    n ->
                        n.announce("10.80.2.0/24", "fd00:b:2::/64")
                            .host("pc2", "10.80.2.2/24", "fd00:b:2::2/64"))
                .node(
                    "n4",
                    n ->
                        n.announce("10.80.4.0/24", "fd00:a:4::/64")
                            .host("pc4", "10.80.4.2/24", "fd00:a:4::2/64")));
    long start = System.nanoTime();
    lab.nodes().forEach(LabNode::launch);
    lab.awaitConnected();
    Figures.note(
        "a line of five, from launch to all pairs", Duration.ofNanos(System.nanoTime() - start));
  }

  @Test
  void hostsInAnnouncedPrefixesReachEachOtherInBothFamilies() {
    Machine pc = lab.machine("pc2");
    pc.awaitReach("pc4");
    assertThat(lab.path("pc2", "pc4")).containsExactly("pc2", "n2", "n3", "n4", "pc4");

    pc.awaitReach("fd00:a:4::2");
    assertThat(lab.node("n3").sh("ip -6 route show fd00:a:4::/64")).contains("via fe80::");
  }

  @Test
  void theNearestGatewayWinsAndTheOtherTakesOver() {
    lab.node("n2").awaitNextHop("192.0.2.2", "n1");
    lab.node("n4").awaitNextHop("192.0.2.2", "n5");
    lab.machine("pc2").awaitReach("192.0.2.2");

    lab.node("n1").stop();
    lab.node("n2").awaitNextHop("192.0.2.2", "n3");
    lab.machine("pc2").awaitReach("192.0.2.2");

    lab.node("n1").start();
    lab.node("n2").awaitNextHop("192.0.2.2", "n1");
  }

  @Test
  void aSourceSpecificDefaultLeadsToTheGatewayOfThatSourceThoughItIsFarther() {
    lab.machine("pc2").awaitReach("2001:db8::2");
    lab.machine("pc4").awaitReach("2001:db8::2");
    LabNode middle = lab.node("n3");
    assertThat(middle.nextHop("2001:db8::2", "from fd00:b:2::2")).isEqualTo("n4");
    assertThat(middle.nextHop("2001:db8::2", "from fd00:a:4::2")).isEqualTo("n2");
    assertThat(middle.route("2001:db8::2", "from fd00:c::2")).isEmpty();
  }
}
