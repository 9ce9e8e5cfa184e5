package weft.it.tools;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.app.config.ConfigFile;
import weft.it.support.Needs;
import weft.lab.mesh.Launcher;
import weft.lab.system.Disk;
import weft.lab.system.Job;

/** Files from three community meshes. Nothing here starts a daemon. */
class ImportTest {
  @TempDir Path folder;

  private Config imported(String name, String... kept) {
    String weft = Launcher.path().toString();
    Path theirs = Needs.sharedData("olsrd-conf/" + name + ".conf");
    Path ours =
        Disk.write(
            folder.resolve("weft.conf"), Job.run(weft, "import", theirs.toString()).checked());
    Job.run(weft, "check", "--config", ours.toString()).checked();
    Config written = ConfigFile.read(ours, Set.of());
    Config expected = ConfigFactory.parseString(String.join("\n", kept));
    expected.root().keySet().forEach(key -> assertThat(written.hasPath(key)).as(key).isTrue());
    assertThat(written.getObject("interfaces").keySet())
        .isEqualTo(expected.getObject("interfaces").keySet());
    assertThat(written.entrySet()).containsAll(expected.entrySet());
    return written;
  }

  @Test
  void ninuxKeepsItsVlanItsPrefixesAndBothTables() {
    imported(
        "ninux-edgerouter",
        "interfaces { \"eth0.3\" {} }",
        "announce = [\"10.120.2.0/24\", \"10.120.3.0/24\"]",
        "kernel { table = 111, default-table = 112, table-rule = off }",
        "olsr.lq-layout = etx_ff");
  }

  @Test
  void commotionKeepsItsLayoutAndItsName() {
    Config written =
        imported(
            "commotion",
            "interfaces.wlan0 { broadcast = \"255.255.255.255\", type = wireless }",
            "olsr.lq-layout = etx_ffeth",
            "name = commotion-7814921, hosts.suffix = \".mesh\"");
    assertThat(written.root()).doesNotContainKeys("announce", "kernel");
    assertThat(folder.resolve("weft.conf")).content().contains("SmartGateway yes", "p2pd");
  }

  @Test
  void funkfeuerKeepsTheDefaultsThatFollowItsInterface() {
    imported(
        "funkfeuer",
        "interfaces.wlan0.broadcast = \"255.255.255.255\"",
        "olsr { lq-layout = etx_ff, mpr-coverage = 5, tc-interval = 3 s }");
  }
}
