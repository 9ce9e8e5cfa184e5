package weft.lab.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import weft.core.report.Refusal;
import weft.core.settings.Spelling;
import weft.lab.mesh.Launcher;
import weft.lab.mesh.Site;
import weft.lab.system.Rootless;

@Command(
    name = "exec",
    description = "Run a program on a node or host. There, 'weft' talks to that node's daemon.",
    preprocessor = ExecCommand.OptionsFirst.class)
final class ExecCommand implements Runnable {
  /** What follows the node belongs to the program. */
  static final class OptionsFirst implements IParameterPreprocessor {
    @Override
    @SuppressWarnings("JdkObsolete") // The interface is picocli's.
    public boolean preprocess(
        Stack<String> words, CommandSpec spec, ArgSpec none, Map<String, Object> info) {
      spec.parser().stopAtPositional(true);
      return false;
    }
  }

  @Mixin private LabName name = new LabName();

  @Parameters(index = "0", paramLabel = "NODE", description = "A node or a host.")
  private String machine = "";

  @Parameters(index = "1..*", paramLabel = "COMMAND", description = "Default: a shell.")
  private List<String> program = new ArrayList<>();

  @Override
  public void run() {
    Site site = name.running();
    check(site, machine);
    List<String> words = program.stream().dropWhile("--"::equals).toList();
    List<String> command = new ArrayList<>(List.of("env", "WEFT_LAB=" + site.name()));
    Launcher.environment(site, machine).forEach((key, value) -> command.add(key + "=" + value));
    command.addAll(
        site.namespace(machine)
            .command(
                words.isEmpty() ? List.of(System.getenv().getOrDefault("SHELL", "sh")) : words));
    // The program takes this process's place, and with it the terminal, signals and exit code.
    Rootless.execBeside(
        site.owner().orElseThrow(() -> Refusal.failed("the lab has just ended")), command);
  }

  static void check(Site site, String machine) {
    if (!site.machines().contains(machine)) {
      throw Refusal.usage(
          "the lab has no node \"" + machine + "\"; " + Spelling.cure(machine, site.machines()));
    }
  }
}
