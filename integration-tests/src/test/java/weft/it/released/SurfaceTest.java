package weft.it.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.system.Disk;
import weft.lab.system.Wait;

/**
 * All that release 0.1.0 offered is still there. The lists were taken from that release; a build
 * may offer more than they hold, and never less.
 */
@Alongside
class SurfaceTest {
  @RegisterExtension static final Labs LABS = new Labs();

  static final Path LISTS =
      Needs.checkout().resolve("integration-tests/src/test/resources/weft/it/released");

  private static List<String> released(String list) {
    List<String> lines = Disk.read(LISTS.resolve(list + ".txt")).lines().toList();
    assertThat(lines).as(list).isNotEmpty();
    return lines;
  }

  private static void assertKept(List<String> released, Collection<String> offered) {
    assertThat(released.stream().filter(line -> !offered.contains(line)))
        .as("released, and now missing")
        .isEmpty();
  }

  @Test
  void commandsAndFlags() {
    assertKept(released("commands"), Offered.commands());
  }

  @Test
  void configurationKeys() {
    assertKept(released("keys"), Offered.keys());
  }

  @Test
  void counterNames() {
    assertKept(released("counters"), Offered.quotedWords());
  }

  @Test
  void pluginSignatures() throws ClassNotFoundException {
    List<String> released = released("signatures");
    assertKept(released, Signatures.all());
    assertThat(Signatures.duties())
        .as("what a plugin must implement; give a new method a default")
        .isSubsetOf(released("duties"));
  }

  @Test
  void jsonOfCommandsWithoutADaemon(@TempDir Path scratch) {
    assertKept(released("fields"), Offered.fields(scratch));
  }

  @Test
  void jsonRoutesAndMetricsOfADaemonInEachMode() {
    Answers answers = new Answers(LABS.start(Answers.MESH));
    for (String mode : Answers.MODES) {
      List<String> released =
          released("answers").stream().filter(line -> line.startsWith(mode + " ")).toList();
      answers.enter(mode);
      // A table shows its fields once it has a row.
      await()
          .pollInSameThread()
          .pollDelay(Duration.ZERO)
          .atMost(Wait.PATIENCE)
          .untilAsserted(
              () -> {
                answers.collect(mode);
                assertKept(released, answers.lines);
              });
    }
  }
}
