package weft.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.app.control.Json;
import weft.it.support.Alongside;
import weft.it.support.Needs;
import weft.lab.mesh.Launcher;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.system.Output;
import weft.lab.system.ProcessFacts;
import weft.lab.system.Wait;

/** The lab of a user without privileges, on a file whose nodes are mere numbers. */
@Alongside
class RootlessTest {
  /** A user that no system has, and no other run of this test. */
  private static final long USER = 1_000_000_000 + ProcessHandle.current().pid();

  @TempDir static Path home;

  @BeforeAll
  static void installWhereTheUserCanRead() {
    Needs.lab();
    Needs.program("setpriv", "util-linux");
    Disk.write(
        home.resolve("mesh.json"),
        "{\"nodes\": [{\"id\": 0}, {\"id\": 1}, {\"id\": \"a:b\"}], \"links\": [{\"source\": 0, \"target\": 1}]}");
    Job.run("cp", "-a", Launcher.path().getParent().getParent().toString(), home + "/weft")
        .checked();
    Job.run("chmod", "-R", "a+rX", home.toString()).checked();
    Needs.that(
        asUser("unshare --map-root-user true").ok(),
        "this kernel gives ordinary users no user namespaces");
  }

  @AfterEach
  void down() {
    weft("lab down").checked();
  }

  @AfterAll
  static void removeTheUsersFolder() {
    Disk.remove(Path.of("/tmp/weft-lab-" + USER));
  }

  private static Output asUser(String words) {
    List<String> command =
        new ArrayList<>(List.of("env", "-C", home.toString(), "setpriv", "--clear-groups"));
    command.addAll(List.of("--reuid=" + USER, "--regid=" + USER));
    command.addAll(List.of(words.split(" ")));
    return Job.run(command, Map.of());
  }

  private static Output weft(String words) {
    return asUser("weft/bin/weft " + words);
  }

  @Test
  void aLabIsStartedUsedAndClearedAwayAfterItsKeeperIsKilled() {
    assertThat(weft("lab up mesh.json").checked()).contains("without root", "The lab is up");
    Wait.until("a ping across the lab", () -> weft("lab exec 0 ping -c 1 -W 1 10.77.0.2").ok());
    assertThat(weft("lab exec 0 weft show neighbors").checked()).contains("n1");
    assertThat(weft("lab exec 0 cat mesh.json").checked()).contains("links");
    assertThat(weft("lab link 0 1 cut").checked()).contains("cut");
    List<ProcessFacts> daemons =
        Json.parse(weft("lab status --json").checked()).get("nodes").list().stream()
            .map(node -> new ProcessFacts((long) node.get("pid").number()))
            .toList();
    long keeper =
        (long)
            Json.parse(weft("lab list --json").checked())
                .get("labs")
                .list()
                .get(0)
                .get("pid")
                .number();

    ProcessHandle.of(keeper).orElseThrow().destroyForcibly();
    Wait.until("the keeper's end", () -> new ProcessFacts(keeper).birth().isEmpty());
    assertThat(daemons).hasSize(3).allSatisfy(daemon -> assertThat(daemon.birth()).isPresent());

    assertThat(weft("lab down").checked()).contains("The lab is down");
    Wait.until(
        "the daemons' end", () -> daemons.stream().allMatch(daemon -> daemon.birth().isEmpty()));
  }
}
