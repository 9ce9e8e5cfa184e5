package weft.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import weft.app.config.ConfigSource;

class CliTest {
  private record Outcome(int exitCode, String out, String err) {}

  private static Outcome weft(String... words) {
    PrintStream stdout = System.out;
    PrintStream stderr = System.err;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    System.setOut(new PrintStream(out, true, UTF_8));
    System.setErr(new PrintStream(err, true, UTF_8));
    try {
      return new Outcome(Cli.execute(words), out.toString(UTF_8), err.toString(UTF_8));
    } finally {
      System.setOut(stdout);
      System.setErr(stderr);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          shwo                                | 2 | did you mean "show"?
          --verbose                           | 2 | --verbose
          show routes --jsno                  | 2 | did you mean --json?
          explain                             | 2 | weft explain --help
          spectrum                            | 2 | weft spectrum --help
          settings gatewya                    | 2 | did you mean "gateway"?
          check --config /no/such.conf        | 2 | cannot read /no/such.conf: no such file
          check --config a.conf wlan0         | 2 | either --config or interface names
          check much-too-long-a-name          | 2 | not an interface name
          show routes --socket /no/such.sock  | 1 | no daemon answers at /no/such.sock
          """)
  void troubleIsOneLineAndAnExitCode(String command, int exitCode, String expected) {
    Outcome outcome = weft(command.split(" "));
    assertThat(outcome.exitCode()).isEqualTo(exitCode);
    assertThat(outcome.err()).startsWith("weft: ").contains(expected).hasLineCount(1);
    assertThat(outcome.out()).isEmpty();
  }

  @Test
  void everyCommandIsListedAndHasItsOwnHelp() {
    String overview = weft("--help").out();
    for (CommandLine command : Commands.tree().getSubcommands().values()) {
      String name = command.getCommandName();
      assertThat(overview).contains("  " + name + " ");
      assertThat(weft(name, "--help").out()).startsWith("Usage: weft " + name);
      assertThat(weft("help", name).exitCode()).isZero();
      assertThat(weft(name, "-h").out()).startsWith("Usage: weft " + name);
    }
    assertThat(weft("help", "spectrum", "report").out()).startsWith("Usage: weft spectrum report");
  }

  @Test
  void checkPassesAnAbsentInterfaceWithAWarning() {
    Outcome outcome = weft("check", "nosuch9");
    assertThat(outcome.exitCode()).isZero();
    assertThat(outcome.out()).contains("valid", "olsr", "nosuch9");
    assertThat(outcome.err()).contains("no interface \"nosuch9\"").hasLineCount(1);
  }

  @Test
  void theShortCutToRunLeavesEveryOptionButConfigToTheParser() {
    for (String words : List.of("--config a.conf", "wlan0 wlan1")) {
      assertThat(Cli.plainRun(List.of(("run " + words).split(" "))).map(ConfigSource::arguments))
          .contains(List.of(words.split(" ")));
    }
    for (String words : List.of("run --help", "run wlan0 -c a", "run --config --help", "show")) {
      assertThat(Cli.plainRun(List.of(words.split(" ")))).isEmpty();
    }
  }
}
