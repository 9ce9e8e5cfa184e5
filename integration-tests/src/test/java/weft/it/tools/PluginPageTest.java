package weft.it.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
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
    assertThat(Pattern.compile("lib/[^ )]*").matcher(script).results().map(MatchResult::group))
        .as("the jars that it is compiled against")
        .containsExactly("lib/weft-api-*.jar", "lib/config-*.jar", "lib/picocli-*.jar");
    Map<String, String> environment =
        Map.of(
            "WEFT_HOME",
            home.toString(),
            "PATH",
            System.getProperty("java.home") + "/bin:" + System.getenv("PATH"));
    Job.run(List.of("sh", "-ec", "cd \"$0\"\n" + script, folder.toString()), environment).checked();

    assertLoadsAndRoutes(home.resolve("plugins"));
  }

  /** The jar holds the page's plugin as release 0.1.0 had it, compiled against that release. */
  @Test
  void theReleasedPluginStillLoadsAndRoutes() {
    assertLoadsAndRoutes(
        Needs.checkout().resolve("integration-tests/src/test/resources/weft/it/released/plugins"));
  }

  private static String weft(Path plugins, String... words) {
    List<String> command = new ArrayList<>(List.of(Launcher.path().toString()));
    command.addAll(List.of(words));
    return Job.run(command, Map.of("WEFT_PLUGINS", plugins.toString())).checked();
  }

  private static void assertLoadsAndRoutes(Path plugins) {
    assertThat(weft(plugins, "settings", "cables.radio-cost")).contains("10");

    Lab lab =
        LABS.build(
            Topology.empty()
                .link("a", "c", 1)
                .link(Link.wired("a", "b"))
                .link(Link.wired("b", "c"))
                .mode("cables"));
    lab.nodes().forEach(node -> node.launch("env", "WEFT_PLUGINS=" + plugins));
    lab.nodes().forEach(LabNode::awaitReady);
    LabNode a = lab.node("a");
    lab.awaitConnected();
    a.awaitNextHop("c", "b");
    a.awaitReach("c");
    assertThat(weft(plugins, "census", "--socket", a.socket().toString())).isEqualTo("3 nodes\n");
  }
}
