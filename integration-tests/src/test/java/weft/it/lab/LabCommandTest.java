package weft.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.app.control.Json;
import weft.it.support.Alongside;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabOptions;
import weft.lab.mesh.Launcher;
import weft.lab.mesh.Site;
import weft.lab.system.Job;
import weft.lab.system.Output;
import weft.lab.system.ProcessFacts;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;

/** The lab and the demo as a user meets them. */
@Alongside
class LabCommandTest {
  private static final String HOST_NETWORK =
      "ip -brief link; ip route show table all; ip rule; nft list tables; cat /proc/sys/net/ipv4/ip_forward";

  private final Site site = new Site("cli" + ProcessHandle.current().pid());
  private String hostNetwork;

  @BeforeAll
  static void needALab() {
    Needs.lab();
  }

  @BeforeEach
  void noteTheHostsNetwork() {
    hostNetwork = Job.run("sh", "-c", HOST_NETWORK).checked();
  }

  @AfterEach
  void leaveNothing() {
    String during = Job.run("sh", "-c", HOST_NETWORK).checked();
    if (site.owner().isPresent()) {
      weft("lab down").checked();
    }
    assertThat(during).isEqualTo(hostNetwork);
  }

  private Output weft(String words) {
    List<String> command = new ArrayList<>(List.of(Launcher.path().toString()));
    command.addAll(List.of(words.split(" ")));
    return Job.run(command, Map.of("WEFT_LAB", site.name()));
  }

  private List<ProcessFacts> daemons() {
    return Json.parse(weft("lab status --json").checked()).get("nodes").list().stream()
        .map(node -> new ProcessFacts((long) node.get("pid").number()))
        .toList();
  }

  private static void assertGone(Site lab, List<ProcessFacts> daemons) {
    assertThat(lab.machines()).isEmpty();
    assertThat(lab.folder()).doesNotExist();
    assertThat(daemons).allSatisfy(daemon -> assertThat(daemon.birth()).isEmpty());
  }

  @Test
  void aLabIsStartedUsedChangedAndTakenDown() {
    assertThat(weft("lab up line:2 --mode ett --rate 20M").checked()).contains("The lab is up");
    Wait.until(
        "a route", () -> weft("lab exec n1 weft show routes").checked().contains("10.77.0.2"));
    assertThat(weft("lab link n1 n2 cut --loss 30% --one-way").exitCode()).isEqualTo(2);
    assertThat(weft("lab link n1 n2 cut --loss 30%").checked())
        .contains("30.0%", "20 Mbit/s", "cut");
    assertThat(weft("lab exec n1 ping -c1 -W0.2 10.77.0.2").ok()).isFalse();
    assertThat(weft("lab node n2 restart").checked()).contains("running");
    assertThat(weft("lab up line:3").stderr()).contains("already up").hasLineCount(1);
    assertThat(Job.run("sh", "-c", HOST_NETWORK).checked()).isEqualTo(hostNetwork);

    List<ProcessFacts> daemons = daemons();
    weft("lab down").checked();
    assertGone(site, daemons);
  }

  @Test
  void whatAKilledLabLeftIsClearedByTheNext() {
    weft("lab up line:1").checked();
    List<ProcessFacts> daemons = daemons();
    site.owner().orElseThrow().destroyForcibly();
    Wait.until("the keeper's death", () -> site.owner().isEmpty());

    Lab.build(Topology.line(1), LabOptions.DEFAULT).close();
    assertGone(site, daemons);
  }

  @Test
  void aDaemonsComplaintEndsTheStartAndLeavesNothing() {
    Output refused = weft("lab up line:1 --mode librra");
    assertThat(refused.ok()).isFalse();
    assertThat(refused.stderr()).contains("librra").hasLineCount(1);
    assertGone(site, List.of());
  }

  @Test
  void theDemoShowsARepair() {
    Needs.tools(Tool.PING);
    assertThat(weft("demo").checked())
        .contains("bytes from 10.80.1.2", "Path after:  home > mill > church > school > pc");
  }

  @Test
  void ctrlCEndsTheDemoCleanly(@TempDir Path folder) {
    Needs.tools(Tool.PING);
    Path output = folder.resolve("output");
    // A build that was started in the background would hand down an ignored SIGINT.
    List<String> command =
        List.of("env", "--default-signal=INT", Launcher.path().toString(), "demo");
    try (Job demo = new Job(command, Map.of(), output, output)) {
      Site its = new Site("p" + demo.pid() + "-1");
      Wait.until("the demo's first daemon", () -> Files.exists(its.logFile("home")));
      demo.signal("INT");
      assertThat(demo.await(Wait.PATIENCE).stdout()).doesNotContain("weft:", "Exception");
      assertGone(its, List.of());
    }
  }

  @Test
  void withoutPrivilegeOrUserNamespacesTheDemoNamesWhatItLacks() {
    Needs.program("setpriv", "util-linux");
    // The limit belongs to the user namespace that the test makes, and ends with it.
    String script =
        "echo 0 >/proc/sys/user/max_user_namespaces; exec setpriv --bounding-set=-all \"$0\" demo";
    Output refused =
        Job.run("unshare", "--map-root-user", "sh", "-ec", script, Launcher.path().toString());
    assertThat(refused.exitCode()).isEqualTo(1);
    assertThat(refused.stderr()).contains("CAP_NET_ADMIN", "sudo").hasLineCount(1);
  }
}
