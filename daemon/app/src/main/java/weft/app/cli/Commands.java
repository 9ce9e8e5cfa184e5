package weft.app.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;
import weft.app.config.Installation;
import weft.app.plugin.CommandPlugin;
import weft.core.report.Refusal;
import weft.core.settings.Spelling;

/** The tree of commands. Only the one that is asked for is loaded, unless help needs them all. */
public final class Commands {
  private Commands() {}

  /** The whole tree, for help, manual pages and shell completion. */
  public static CommandLine tree() {
    return tree(all());
  }

  static int execute(String... arguments) {
    Map<String, Supplier<Object>> commands = all();
    if (arguments.length == 0) {
      tree(commands).usage(System.err);
      return 2;
    }
    String word = arguments[0];
    if (word.equals("help")) {
      return execute(
          Stream.concat(Stream.of(arguments).skip(1).limit(2), Stream.of("--help"))
              .toArray(String[]::new));
    }
    if (word.equals("--version") || word.equals("-V")) {
      commands.clear();
    } else if (commands.containsKey(word)) {
      commands.keySet().retainAll(List.of(word));
    } else if (!word.startsWith("-")) {
      throw Refusal.usage(
          "\"" + word + "\" is not a command; " + Spelling.cure(word, commands.keySet()));
    }
    return tree(commands).execute(arguments);
  }

  private static Map<String, Supplier<Object>> all() {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("run", RunCommand::new);
    commands.put("check", CheckCommand::new);
    commands.put("import", ImportCommand::new);
    commands.put("settings", SettingsCommand::new);
    commands.put("show", ShowCommand::new);
    commands.put("explain", ExplainCommand::new);
    commands.put("events", EventsCommand::new);
    commands.put("doctor", DoctorCommand::new);
    commands.put("reload", ReloadCommand::new);
    commands.put("confirm", ConfirmCommand::new);
    commands.put("restart", RestartCommand::new);
    commands.put("clean", CleanCommand::new);
    commands.put("spectrum", SpectrumCommand::new);
    for (CommandPlugin plugin : ServiceLoader.load(CommandPlugin.class)) {
      commands.putIfAbsent(plugin.name(), plugin::command);
    }
    return commands;
  }

  private static CommandLine tree(Map<String, Supplier<Object>> commands) {
    CommandSpec root = CommandSpec.create().name("weft").mixinStandardHelpOptions(true);
    root.version("weft " + Installation.version());
    root.usageMessage()
        .description("A routing daemon for Linux mesh routers.")
        .footer(
            "%n'weft COMMAND --help' describes a command.",
            "Exit codes: 0 done, 1 failed, 2 wrong usage or configuration.");
    CommandLine line = new CommandLine(root);
    commands.forEach((name, command) -> line.addSubcommand(name, command.get()));
    offerHelp(line);
    return line.setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((wrong, arguments) -> Cli.complain(refusal(wrong)))
        .setExecutionExceptionHandler((trouble, command, parsed) -> Cli.complain(trouble));
  }

  private static void offerHelp(CommandLine line) {
    CommandSpec spec = line.getCommandSpec();
    if (!spec.optionsMap().containsKey("--help")) {
      String[] names =
          spec.optionsMap().containsKey("-h")
              ? new String[] {"--help"}
              : new String[] {"-h", "--help"};
      spec.addOption(
          OptionSpec.builder(names).usageHelp(true).description("Show this help.").build());
    }
    line.getSubcommands().values().forEach(Commands::offerHelp);
  }

  private static Refusal refusal(ParameterException wrong) {
    String cause = String.valueOf(wrong.getMessage()).replaceFirst("^Error: ", "");
    if (wrong instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      return Refusal.usage(cause + "; did you mean " + unmatched.getSuggestions().get(0) + "?");
    }
    String command = wrong.getCommandLine().getCommandSpec().qualifiedName();
    return Refusal.usage(cause + "; see '" + command + " --help'");
  }
}
