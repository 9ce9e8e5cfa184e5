package weft.it.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Job;
import weft.lab.system.Output;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Pings;

/** In each test, 100 packets a second pass through the node that is changed, and none is lost. */
class ChangesWithoutOutageTest {
  @RegisterExtension static final Labs LABS = new Labs();
  private static Lab lab;
  private static LabNode relay;
  private PingStream stream;

  @BeforeAll
  static void startLine() {
    lab = LABS.start(Topology.empty().chain(1, "a", "relay", "b"));
    relay = lab.node("relay");
    lab.awaitConnected();
  }

  @BeforeEach
  void startStream() {
    lab.node("a").awaitReach("b");
    stream = lab.node("a").ping("b").awaitReplies(30);
  }

  @AfterEach
  void nothingWasLost() {
    Pings pings = stream.awaitReplies(100).stop();
    relay.configure("").sh("weft reload");
    assertThat(pings.lost()).as("lost of %s", pings).isZero();
  }

  private static void announce(String prefix) {
    relay.configure("announce = [\"" + prefix + "\"]");
  }

  private static void awaitRoute(String address, boolean present) {
    lab.node("a").awaitNextHop(address, present ? "relay" : "");
  }

  @Test
  void reloadAndSighupApplyPrefixesModeAndKernelSettings() {
    announce("10.80.1.0/24");
    assertThat(relay.sh("weft reload")).startsWith("applied ");
    awaitRoute("10.80.1.1", true);

    relay.configure("mode = ett\nkernel.metric = 6000\nannounce = [\"10.80.2.0/24\"]");
    relay.signal("HUP");
    awaitRoute("10.80.2.1", true);
    awaitRoute("10.80.1.1", false);
    assertThat(relay.show("status").get("mode").text()).isEqualTo("ett");
    Wait.until("the new metric", () -> relay.sh("ip route").contains("metric 6000"));
  }

  @Test
  void aBadFileLeavesTheOldOneInForceAndPreventsARestart() {
    announce("10.80.3.0/24");
    relay.sh("weft reload");
    relay.configure("anounce = []");
    for (String command : List.of("reload", "restart")) {
      Output refused = relay.run("weft", command);
      assertThat(refused.exitCode()).isEqualTo(2);
      assertThat(refused.stderr()).contains("did you mean \"announce\"?").hasLineCount(1);
    }
    relay.configure("mode = [").signal("HUP");
    Wait.until("the refusal in the log", () -> relay.log().contains("ends too early"));
    awaitRoute("10.80.3.1", true);
  }

  @Test
  void aChangeOnTrialIsTakenBackUnlessItIsConfirmed() {
    announce("10.80.4.0/24");
    assertThat(relay.sh("weft reload --confirm-within 10min")).contains("weft confirm");
    relay.sh("weft confirm");
    awaitRoute("10.80.4.1", true);

    Job events = relay.spawn(List.of("weft", "events", "--json"));
    announce("10.80.5.0/24");
    relay.sh("weft reload --confirm-within 10min");
    awaitRoute("10.80.4.1", false);
    Wait.until(
        "the event stream",
        () ->
            relay.run("weft", "reload").ok() && events.output().contains("\"kind\":\"reloaded\""));
    relay.sh("weft reload --confirm-within 1s");
    awaitRoute("10.80.4.1", true);
    awaitRoute("10.80.5.1", false);
    Wait.until("the event", () -> events.output().contains("\"kind\":\"reverted\""));
    events.close();
    assertThat(relay.run("weft", "confirm").stderr()).contains("too late");
  }

  @Test
  void anUnconfirmedChangeDoesNotSurviveTheProcess() {
    relay.configure("mode = ett").sh("weft reload --confirm-within 10min");
    relay.signal("USR1");
    relay.awaitExit();
    assertThat(relay.start().show("status").get("mode").text()).isEqualTo("olsr");
    assertThat(relay.log()).contains("was never confirmed");
  }

  @Test
  void restartKeepsTheProcessIdAndLeaksNoDescriptor() {
    long pid = relay.process().pid();
    String started = relay.show("status").get("started").text();
    announce("10.80.6.0/24");
    assertThat(relay.sh("weft restart")).startsWith("restarted");
    assertThat(relay.show("status").get("started").text()).isNotEqualTo(started);
    assertThat(relay.show("status").get("pid").number()).isEqualTo((double) pid);
    awaitRoute("10.80.6.1", true);
    assertThat(relay.sh("ls -l /proc/" + pid + "/fd")).containsOnlyOnce("weft-core");
  }

  @Test
  void sigusr1EndsTheProcessAndTheNextOneAdoptsTheRoutes() {
    relay.signal("USR1");
    assertThat(relay.awaitExit().exitCode()).isZero();
    assertThat(relay.nextHop("b")).isEqualTo("b");
    stream.awaitReplies(100);
    announce("10.80.7.0/24");
    relay.start();
    awaitRoute("10.80.7.1", true);
  }
}
