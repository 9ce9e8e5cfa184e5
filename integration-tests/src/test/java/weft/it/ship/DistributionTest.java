package weft.it.ship;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import weft.app.cli.Commands;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.system.Output;
import weft.lab.topology.Topology;

/** The package, the tarball and a clone, each in a folder outside the checkout. */
@Alongside
class DistributionTest {
  @RegisterExtension static final Labs LABS = new Labs();
  @TempDir static Path folder;
  private static Dist dist;
  private static Path unpacked;

  @BeforeAll
  static void unpack() {
    dist = Dist.make("1.0", folder);
    Path place = Disk.write(folder.resolve("my programs/note"), "").getParent();
    Job.run("tar", "-C", place.toString(), "-xf", dist.tarball().toString()).checked();
    unpacked = place.resolve("weft-1.0");
  }

  /** Has this copy of Weft route in a lab, from a folder that has nothing to do with it. */
  private static void routes(Path weft) {
    Lab lab = LABS.build(Topology.empty().link("a", "b", 1).mode("libra"));
    for (LabNode node : lab.nodes()) {
      node.spawn(
          List.of("env", "-C", "/", weft.toString(), "run", "-c", node.configFile().toString()));
    }
    LabNode a = lab.node("a");
    a.awaitReach("b");
    assertThat(a.run(weft.toString(), "show", "neighbors").checked()).contains("10.77.0.2");
  }

  @Test
  void lintianFindsNoError() {
    Needs.program("lintian", "lintian");
    Needs.program("eu-strip", "elfutils");
    Output verdict = Job.run("lintian", "--fail-on", "error", dist.deb().toString());
    assertThat(verdict.exitCode()).as("%s", verdict).isZero();
  }

  @Test
  void theTarballRoutesAndItsExampleIsValid() {
    Path weft = unpacked.resolve("bin/weft");
    Path example = unpacked.resolve("share/doc/weft/examples/weft.conf");
    Job.run(weft.toString(), "check", "--config", example.toString()).checked();
    routes(weft);
  }

  @Test
  @Timeout(value = 20, unit = TimeUnit.MINUTES)
  void aCloneBuildsItselfAndRoutes() {
    Needs.program("git", "git");
    Needs.that(Needs.checkout().resolve(".git").toFile().exists(), "this is not a git checkout");
    Path clone = folder.resolve("a clone");
    Job.run("git", "clone", "--quiet", "--depth=1", "file://" + Needs.checkout(), clone.toString())
        .checked();
    Path weft = clone.resolve("weft");
    assertThat(Job.run(List.of(weft.toString(), "--version"), Map.of(), Dist.SLOW).checked())
        .matches("weft [0-9.]+\n");
    routes(weft);
  }

  private static String manual(String page) {
    Needs.program("man", "man-db");
    Output shown =
        Job.run("man", "--warnings", "--local-file", unpacked.resolve("share/man/" + page) + "");
    assertThat(shown.stderr()).isEmpty();
    return shown.checked();
  }

  @Test
  void theManualHasEveryCommandAndTheKeysOfPlugins() {
    assertThat(manual("man8/weft.8"))
        .contains(Commands.tree().getSubcommands().keySet().stream().map(c -> "weft " + c).toList())
        .contains("weft lab up", "--confirm-within TIME");
    assertThat(manual("man5/weft.conf.5")).contains("restart.hold = 30 s", "racarp.prefixes");
  }

  private static List<String> completions(String line) {
    String script =
        """
        . "$0"; COMP_LINE=$1; read -ra COMP_WORDS <<<"$1"; COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _complete_weft; printf '%s\\n' "${COMPREPLY[@]}"
        """;
    Path file = unpacked.resolve("share/bash-completion/completions/weft");
    return Job.run("bash", "-c", script, file.toString(), line).checked().lines().toList();
  }

  @Test
  void theShellCompletesCommandsTopicsAndOptions() {
    assertThat(completions("weft rel")).containsExactly("reload");
    assertThat(completions("weft show nei")).containsExactly("neighbors");
    assertThat(completions("weft reload --conf")).containsExactly("--confirm-within");
  }
}
