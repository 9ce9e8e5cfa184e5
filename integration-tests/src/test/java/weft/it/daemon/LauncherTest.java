package weft.it.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.it.support.Alongside;
import weft.it.support.Needs;
import weft.lab.mesh.Launcher;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.system.Output;

@Alongside
class LauncherTest {
  @TempDir Path folder;

  private static void tool(String name, String... arguments) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }

  @Test
  void aJarInThePluginFolderAddsACommandAndItsSettings() {
    Path classes = folder.resolve("classes");
    Path source =
        Disk.write(
            folder.resolve("Greet.java"),
            """
            @picocli.CommandLine.Command(description = "Say hello.")
            public class Greet implements weft.app.plugin.CommandPlugin, Runnable {
              public String name() { return "greet"; }
              public Object command() { return this; }
              public void run() { throw weft.core.report.Refusal.failed("nobody is there"); }
            }
            """);
    Disk.write(classes.resolve("META-INF/services/weft.app.plugin.CommandPlugin"), "Greet\n");
    Disk.write(classes.resolve("reference.conf"), "# Whom to greet.\ngreet-whom = world\n");
    String classPath = System.getProperty("java.class.path");
    tool("javac", "--release", "17", "-cp", classPath, "-d", classes.toString(), source.toString());
    tool("jar", "cf", folder + "/greet.jar", "-C", classes.toString(), ".");

    Map<String, String> plugins = Map.of("WEFT_PLUGINS", folder.toString());
    Output greeting = Job.run(List.of(Launcher.path().toString(), "greet"), plugins);
    assertThat(greeting.exitCode()).isEqualTo(1);
    assertThat(greeting.stderr()).isEqualTo("weft: nobody is there\n");
    assertThat(Job.run(List.of(Launcher.path().toString(), "settings", "greet"), plugins).checked())
        .isEqualTo("# Whom to greet.\ngreet-whom = world\n");
  }

  @Test
  void theClassDataArchiveIsInUseAlsoThroughASymlink() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("a link"), Launcher.path());
    Map<String, String> logging = Map.of("WEFT_JAVA_OPTS", "-Xlog:class+load");
    assertThat(Job.run(List.of(link.toString(), "check", "-q", "wlan0"), logging).checked())
        .contains("weft.core.config.RouterSettings source: shared objects file");
    Files.delete(link);
  }

  /** The checkout's launcher, with a Maven that only counts its runs. */
  @Test
  void theCheckoutIsBuiltOnFirstUseAndAfterAChangeAndOnlyThen() throws IOException {
    Path checkout = folder.resolve("my checkout");
    Path source = Disk.write(checkout.resolve("daemon/core/src/main/A.java"), "");
    Path builds = folder.resolve("builds");
    Files.copy(Needs.checkout().resolve("weft"), checkout.resolve("weft"));
    Path maven =
        Disk.write(
            folder.resolve("bin/mvn"),
            """
            #!/bin/sh
            echo built >> '%s'
            mkdir -p packaging/target/weft/bin
            cp /bin/echo packaging/target/weft/bin/weft
            touch packaging/target/built
            """
                .formatted(builds));
    Files.setPosixFilePermissions(maven, PosixFilePermissions.fromString("rwx------"));
    Path link = Files.createSymbolicLink(folder.resolve("bin/weft"), checkout.resolve("weft"));
    Map<String, String> environment =
        Map.of(
            "PATH",
            maven.getParent() + ":" + System.getenv("PATH"),
            "JAVA_HOME",
            System.getProperty("java.home"));
    List<String> command = List.of(link.toString(), "two  spaces");

    Path output = folder.resolve("output");
    List<Job> together =
        List.of(
            new Job(command, environment, output, output),
            new Job(command, environment, output, output));
    together.forEach(job -> job.await(Duration.ofMinutes(1)).checked());
    assertThat(Job.run(command, environment).checked()).isEqualTo("two  spaces\n");
    assertThat(Disk.read(builds)).hasLineCount(1);

    Files.setLastModifiedTime(
        checkout.resolve("packaging/target/built"),
        FileTime.from(Files.getLastModifiedTime(source).toInstant().minusSeconds(1)));
    Job.run(command, environment).checked();
    assertThat(Disk.read(builds)).hasLineCount(2);
  }
}
