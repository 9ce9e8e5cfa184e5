package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.it.support.Alongside;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;

/** The radio of node b changes under its daemon in every way that it can. */
@Alongside
class InterfacesTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static Lab lab;
  private static LabNode a;
  private static LabNode b;

  @BeforeAll
  static void startWithoutTheRadio() {
    lab =
        LABS.build(
            Topology.empty()
                .link("a", "b", 1)
                .node("b", n -> n.announce("10.80.2.0/24").host("pc", "10.80.2.2/24"))
                .config("interfaces { \"mesh*\" {} }"));
    a = lab.node("a");
    b = lab.node("b");
    b.unplug("ch1");
    lab.startDaemons();
    assertThat(
            b.show("status").get("interfaces").where("interface", "ch1").get(0).get("state").text())
        .isEqualTo("waiting");
    b.plug("ch1");
  }

  @BeforeEach
  void connect() {
    a.awaitReach("pc");
  }

  /** Old routes would answer a ping; only daemons that still talk can carry news. */
  private static void assertTheyTalk(String after) {
    long start = System.nanoTime();
    b.configure("announce += \"10.99.0.0/24\"").signal("HUP");
    Wait.until("a new prefix", () -> a.route("10.99.0.1").isPresent());
    a.awaitReach("pc");
    Figures.note("news after " + after, Duration.ofNanos(System.nanoTime() - start));
    b.configure("").signal("HUP");
    a.awaitNextHop("10.99.0.1", "");
  }

  @Test
  void itIsDeletedAndComesBackUnderANewIndex() {
    b.unplug("ch1");
    a.awaitNextHop("pc", "");
    b.plug("ch1");
    assertTheyTalk("a new device");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ip link set ch1 mtu 576                    | ip link set ch1 mtu 1500
          ip link set ch1 address 02:00:00:00:00:99  | ip link set ch1 address 02:77:00:00:00:02
          ip link set ch1 down; ip link set ch1 name mesh7 up | ip link set mesh7 down; ip link set mesh7 name ch1 up
          ip -4 address flush ch1; ip address add 10.77.9.2 dev ch1 | ip -4 address flush ch1; ip address add 10.77.0.2 dev ch1
          """)
  void itChangesAndChangesBack(String change, String back) {
    b.sh(change);
    assertTheyTalk(change);
    b.sh(back);
  }

  @Test
  void aPointToPointDeviceCarriesTheMeshWhenTheRadioIsGone() {
    try (Cord cord = new Cord(a, b, "mesh0")) {
      a.sh("ip address add 10.78.0.1 peer 10.78.0.2 dev mesh0; ip link set mesh0 up");
      b.sh("ip address add 10.78.0.2 peer 10.78.0.1 dev mesh0; ip link set mesh0 up");
      lab.link("a", "b").carrier(false);
      Wait.until(
          "the tunnel",
          () -> a.route("pc").filter(hop -> hop.device().equals("mesh0")).isPresent());
      a.awaitReach("pc");
    } finally {
      lab.link("a", "b").carrier(true);
    }
  }

  @Test
  void aReadOnlyProcSysWithTheRightValuesCausesNoComplaint() {
    b.stop();
    b.sh(
        "cd /proc/sys/net/ipv4; echo 1 >ip_forward; for f in conf/*/send_redirects conf/*/rp_filter; do echo 0 >$f; done");
    int earlier = b.log().length();
    // The mount belongs to the daemon alone: ip netns exec gives it a mount namespace.
    b.launch(
            "sh",
            "-ec",
            "mount --bind /proc/sys /proc/sys; mount -o remount,bind,ro /proc/sys; exec \"$@\"",
            "sh")
        .awaitReady();
    a.awaitReach("pc");
    assertThat(b.log().substring(earlier)).doesNotContain("sysctl", "/proc/sys", "net.ipv");
    b.stop();
    b.start();
  }
}
