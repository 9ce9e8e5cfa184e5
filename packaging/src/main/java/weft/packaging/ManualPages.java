package weft.packaging;

import java.util.LinkedHashSet;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import weft.app.config.Installation;

/** The manual, in the macros of man(7). */
final class ManualPages {
  private static final String COMMANDS_HEAD =
      """
      .SH NAME
      weft \\- routing daemon for Linux mesh routers
      .SH SYNOPSIS
      .B weft
      .I COMMAND
      .RI [ OPTION ]...
      .SH DESCRIPTION
      Weft measures every radio link and programs the kernel's routing tables.
      One program is the daemon, its control client, and a lab of virtual meshes.
      Every command takes
      .BR \\-\\-help .
      .SH COMMANDS
      """;

  private static final String COMMANDS_TAIL =
      """
      .SH EXIT STATUS
      0 for done, 1 for failed, and 2 for wrong usage or configuration.
      .SH ENVIRONMENT
      .TP
      .B JAVA_HOME
      Chooses the JVM.
      .TP
      .B WEFT_JAVA_OPTS
      Adds to or overrides its flags.
      .TP
      .B WEFT_PLUGINS
      Names one more folder of plugin jars.
      .TP
      .B WEFT_SOCKET
      Names the control socket.
      .TP
      .B WEFT_DEBUG
      If 1, errors come with a stack trace.
      .SH FILES
      .TP
      .I /etc/weft/weft.conf
      The configuration.
      .TP
      .I /etc/default/weft
      The environment of the service, if it needs one.
      .TP
      .I /run/weft/control.sock
      The control socket.
      .TP
      .I /var/lib/weft
      What must outlive a restart.
      .SH SEE ALSO
      .BR weft.conf (5),
      and the pages in
      .IR /usr/share/doc/weft .
      """;

  private static final String SETTINGS_HEAD =
      """
      .SH NAME
      weft.conf \\- configuration of the Weft routing daemon
      .SH DESCRIPTION
      The syntax is HOCON: key = value, section { ... }, [lists] and # comments.
      Put quotes around a value that holds a colon or an asterisk.
      A time or a rate needs a unit.
      An unknown key is an error.
      Only the interfaces have to be named:
      .PP
      .RS
      interfaces { wlan0 {} }
      .RE
      .PP
      .B weft check
      checks the file, and
      .B weft reload
      applies it.
      .SH KEYS AND THEIR DEFAULTS
      """;

  private final StringBuilder roff = new StringBuilder();

  private ManualPages(String title, int section) {
    roff.append(".TH %s %s \"\" \"Weft %s\"\n".formatted(title, section, Installation.version()));
    roff.append(".nh\n.ad l\n");
  }

  /** weft(8). */
  static String commands(CommandSpec root) {
    ManualPages page = new ManualPages("WEFT", 8);
    page.roff.append(COMMANDS_HEAD);
    page.subcommands(root);
    return page.roff + COMMANDS_TAIL;
  }

  /** weft.conf(5), from what {@code weft settings} prints: each key after its comment. */
  static String settings(String listing) {
    ManualPages page = new ManualPages("WEFT.CONF", 5);
    page.roff.append(SETTINGS_HEAD);
    for (String entry : listing.split("\n\n", -1)) {
      List<String> lines = entry.strip().lines().toList();
      page.roff.append(".TP\n");
      page.bold(String.join(" ", lines.stream().filter(line -> !line.startsWith("#")).toList()));
      lines.stream().filter(line -> line.startsWith("#")).forEach(l -> page.text(l.substring(1)));
    }
    return page.roff + ".SH SEE ALSO\n.BR weft (8)\n";
  }

  private void subcommands(CommandSpec parent) {
    // An alias lists its command a second time.
    for (CommandLine line : new LinkedHashSet<>(parent.subcommands().values())) {
      if (!line.getCommandSpec().usageMessage().hidden()) {
        command(line.getCommandSpec());
        subcommands(line.getCommandSpec());
      }
    }
  }

  private void command(CommandSpec command) {
    roff.append(".SS ").append(escape(command.qualifiedName())).append('\n');
    Help help = new Help(command, Help.defaultColorScheme(Help.Ansi.OFF));
    text(help.synopsis(0).replace("[--help]", "").replaceAll("\\s+", " "));
    roff.append(".PP\n");
    text(help.description());
    command.positionalParameters().forEach(word -> argument(word.paramLabel(), word));
    command.options().stream()
        .filter(option -> !option.usageHelp())
        .forEach(option -> argument(label(option), option));
    if (!help.footer().isBlank()) {
      roff.append(".PP\n.nf\n");
      text(help.footer());
      roff.append(".fi\n");
    }
  }

  private static String label(OptionSpec option) {
    return String.join(", ", option.names())
        + (option.arity().max() > 0 ? " " + option.paramLabel() : "");
  }

  private void argument(String label, ArgSpec argument) {
    if (!argument.hidden()) {
      roff.append(".TP\n");
      bold(label);
      text(String.join(" ", argument.description()).replace("%n", " ").replace("%%", "%"));
    }
  }

  private void bold(String line) {
    roff.append("\\fB").append(escape(line)).append("\\fR\n");
  }

  /** The mark before each line keeps one that starts with a dot from being read as a macro. */
  private void text(String lines) {
    lines
        .lines()
        .filter(line -> !line.isBlank())
        .forEach(line -> roff.append("\\&").append(escape(line.strip())).append('\n'));
  }

  /** Hyphens and quotes stay as they are typed, so that they can be copied from the page. */
  private static String escape(String text) {
    return text.replace("\\", "\\e")
        .replace("-", "\\-")
        .replace("'", "\\(aq")
        .replace("`", "\\(ga");
  }
}
