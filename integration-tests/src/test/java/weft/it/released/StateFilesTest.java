package weft.it.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import weft.app.log.Journal;
import weft.app.state.StateDirectory;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Disk;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;

/**
 * Release 0.1.0 wrote these files as it handed over. It held a reservation, its uplink was down,
 * and it had weft.conf on trial in place of one with the name "a".
 */
@Alongside
class StateFilesTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static Path copyTo(Path folder) {
    for (Path file : Disk.list(SurfaceTest.LISTS.resolve("state"))) {
      Disk.write(folder.resolve(file.getFileName()), Disk.read(file));
    }
    return folder;
  }

  private static StateDirectory open(Path folder) {
    return new StateDirectory(folder, new Journal());
  }

  @Test
  void everyFileIsRead(@TempDir Path folder) {
    StateDirectory state = open(copyTo(folder));
    assertThat(state.protocol()).contains("99");
    assertThat(state.uplinks()).containsEntry("ipv4", "down");
    assertThat(state.router().entries()).containsEntry("sequence.version", "43784");
    assertThat(state.trial()).containsOnlyKeys("trusted", "unconfirmed");
    assertThat(state.kernelStore().load()).containsEntry("ipv4/ip_forward", "0");
  }

  @Test
  void aDaemonCarriesOnWhereTheReleaseLeftOff() {
    Lab lab = LABS.start(Topology.empty().link("a", "b", 1).mode("slca"));
    LabNode a = lab.node("a");
    // The old values of sysctls count only for the namespace and the boot that they name.
    a.awaitReach("b");
    a.kill();
    String instance = open(a.stateDir()).kernelStore().load().get("instance");
    var sysctls = open(copyTo(a.stateDir())).kernelStore();
    Map<String, String> entries = new HashMap<>(sysctls.load());
    entries.put("instance", instance);
    sysctls.save(entries);
    Disk.write(a.configFile(), Disk.read(SurfaceTest.LISTS.resolve("weft.conf")));

    a.start();
    assertThat(a.log()).contains("was never confirmed").doesNotContain(".state");
    assertThat(a.show("status").get("name").text()).isEqualTo("a");
    Wait.until(
        "the neighbour to learn of the reservation",
        () ->
            !lab.node("b")
                .show("reservations")
                .get("reservations")
                .where("id", "26314679")
                .isEmpty());
    a.stop();
    assertThat(a.sh("cat /proc/sys/net/ipv4/ip_forward")).isEqualTo("0\n");
  }
}
