package weft.lab.sim.fault;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import weft.app.control.Json;
import weft.core.config.Catalog;
import weft.core.report.Refusal;

class FaultsCommandTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private Catalog catalog = Catalog.load(getClass().getClassLoader());

  /** The command in a process of its own. */
  public static void main(String[] arguments) {
    new CommandLine(new FaultsCommand()).execute(arguments);
  }

  private int run(String arguments) {
    out.reset();
    PrintStream errors = new PrintStream(err, true, UTF_8);
    return new CommandLine(
            new FaultsCommand(() -> catalog, new PrintStream(out, true, UTF_8), errors))
        .setExecutionExceptionHandler(
            (thrown, line, parsed) -> {
              errors.println(thrown.getMessage());
              return ((Refusal) thrown).exitCode();
            })
        .execute(arguments.split(" "));
  }

  @ParameterizedTest
  @CsvSource({"olsr, 4", "ett, 3", "libra, 5", "slca, 5", "samer, 4", "racarp, 5", "mix, 12"})
  void theFirstSeedsFindNothing(String mode, int seeds) {
    int exitCode = run("--nodes 12 --mode " + mode + " --seeds " + seeds);

    assertThat(exitCode).as(out.toString(UTF_8)).isZero();
    assertThat(out.toString(UTF_8)).containsPattern(mode + " +1 +" + seeds + " +0 ");
  }

  @Test
  void piecesOfAGivenMeshFindNothing() {
    assertThat(run("--mode olsr --seeds 3 --nodes 12 --topology grid:6x6"))
        .as(out.toString(UTF_8))
        .isZero();
    assertThat(out.toString(UTF_8)).containsPattern("olsr +change +0 ");
  }

  @Test
  void aSeedReplaysDatagramForDatagramInAnotherProcess() throws IOException {
    String arguments = "--seed 2 --nodes 6 --verbose";
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName()));
    command.addAll(List.of(arguments.split(" ")));
    Process other =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();

    run(arguments);

    assertThat(out.toString(UTF_8))
        .contains("racarp, seed 2", "the faults end", "FINGERPRINT")
        .isEqualTo(new String(other.getInputStream().readAllBytes(), UTF_8));
  }

  @Test
  void aFailurePrintsTheCommandThatReplaysIt() {
    catalog = new Flawed(Flawed.Flaw.THROWS).catalog();
    assertThat(run("--mode olsr,flawed --seed 7 --seeds 2 --nodes 6 --json")).isEqualTo(1);
    List<Json> failures = Json.parse(out.toString(UTF_8)).get("failures").list();
    assertThat(failures).hasSize(2);
    String replay = failures.get(1).get("replay").text();
    assertThat(replay).isEqualTo("weft sim faults --mode flawed --seed 8 --nodes 6 --verbose");

    assertThat(run(replay.substring("weft sim faults ".length()))).isEqualTo(1);

    assertThat(out.toString(UTF_8))
        .contains("n1 runs flawed", failures.get(1).get("findings").list().get(0).text(), replay);
  }

  @ParameterizedTest
  @CsvSource({
    "--nodes 3, --nodes 3 is out of range",
    "--topology line:3, no 4 connected nodes",
    "--mode lbra, did you mean",
    "--seeds 0, --seeds 0 is out of range"
  })
  void wrongArgumentsAreRefusedBeforeAnySeedRuns(String arguments, String message) {
    assertThat(run(arguments)).isEqualTo(2);
    assertThat(err.toString(UTF_8)).contains(message);
    assertThat(out.size()).isZero();
  }
}
