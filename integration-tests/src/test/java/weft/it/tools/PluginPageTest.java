package weft.it.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.Launcher;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

/**
 * Follows docs/plugins.md to the letter, in an empty folder and with a copy of the installation.
 */
@Alongside
class PluginPageTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final Pattern FILE =
      Pattern.compile("`(\\S+)`:\n\n```\\w*\n(.*?)```", Pattern.DOTALL);
  private static final Pattern SCRIPT = Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL);

  @TempDir Path folder;

  @Test
  void thePagesPluginBuildsLoadsAndRoutes() throws IOException {
    String page = Disk.read(Needs.checkout().resolve("docs/plugins.md"));
    for (Matcher block = FILE.matcher(page); block.find(); ) {
      Path file = folder.resolve(block.group(1));
      Files.createDirectories(file.getParent());
      Files.writeString(file, block.group(2));
    }
    Path home = folder.resolve("weft");
    Job.run("cp", "-a", Launcher.path().getParent().getParent().toString(), home.toString())
        .checked();
    String script = SCRIPT.matcher(page).results().findFirst().orElseThrow().group(1);
    Map<String, String> environment =
        Map.of(
            "WEFT_HOME",
            home.toString(),
            "PATH",
            System.getProperty("java.home") + "/bin:" + System.getenv("PATH"));
    Job.run(List.of("sh", "-ec", "cd \"$0\"\n" + script, folder.toString()), environment).checked();

    String weft = home.resolve("bin/weft").toString();
    assertThat(Job.run(weft, "settings", "cables.radio-cost").checked()).contains("10");

    Lab lab =
        LABS.build(
            Topology.empty()
                .link("a", "c", 1)
                .link(Link.wired("a", "b"))
                .link(Link.wired("b", "c"))
                .mode("cables"));
    lab.nodes().forEach(node -> node.launch("env", "WEFT_PLUGINS=" + home.resolve("plugins")));
    lab.nodes().forEach(LabNode::awaitReady);
    LabNode a = lab.node("a");
    lab.awaitConnected();
    a.awaitNextHop("c", "b");
    a.awaitReach("c");
    assertThat(Job.run(weft, "census", "--socket", a.socket().toString()).checked())
        .isEqualTo("3 nodes\n");
  }
}
