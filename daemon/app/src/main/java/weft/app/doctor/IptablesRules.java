package weft.app.doctor;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.app.doctor.Firewall.Action;
import weft.app.doctor.Firewall.Condition;
import weft.app.doctor.Firewall.Rule;

/** Reads the output of {@code iptables-save} into a {@link Firewall}. */
final class IptablesRules {
  private static final Pattern OPTION =
      Pattern.compile("(! )?(--?[a-zA-Z][-\\w]*)(?: (\"(?:[^\"\\\\]++|\\\\.)*+\"|[^-! ]\\S*))?");

  private IptablesRules() {}

  /** Returns the names of the tables. */
  static Set<String> read(String program, String saved, Firewall firewall) {
    Set<String> tables = new HashSet<>();
    String prefix = "";
    for (String line : saved.lines().toList()) {
      if (line.startsWith("*")) {
        tables.add(line.substring(1));
        prefix = program + " chain " + line.substring(1) + " ";
      } else if (line.matches(":\\S+ (ACCEPT|DROP) .*")) {
        String name = line.substring(1, line.indexOf(' '));
        firewall.hook(name.toLowerCase(Locale.ROOT), prefix + name, line.contains(" DROP "));
      } else if (line.startsWith("-A ")) {
        rule(prefix, line, "the " + program + " rule '" + line + "'", firewall);
      }
    }
    return tables;
  }

  private static void rule(String prefix, String line, String label, Firewall firewall) {
    List<Condition> conditions = new ArrayList<>();
    String chain = "";
    for (Matcher option = OPTION.matcher(line); option.find(); ) {
      String name = option.group(2);
      String value = Objects.requireNonNullElse(option.group(3), "");
      switch (name) {
        case "-A" -> chain = prefix + value;
        case "-m", "--comment" -> {}
        case "-j", "-g" -> {
          // A target such as LOG is a jump to a chain without rules, which comes back at once.
          Action action =
              switch (value) {
                case "ACCEPT", "NFQUEUE" -> Action.ACCEPT;
                case "DROP", "REJECT" -> Action.DROP;
                case "RETURN" -> Action.RETURN;
                default -> name.equals("-g") ? Action.GOTO : Action.JUMP;
              };
          firewall.append(chain, new Rule(conditions, action, prefix + value, label));
          return;
        }
        default -> conditions.add(condition(name, value).negated(option.group(1) != null));
      }
    }
  }

  private static Condition condition(String option, String value) {
    List<String> list = List.of(value.toLowerCase(Locale.ROOT).replace(':', '-').split(",", -1));
    return switch (option) {
      case "-i" -> Condition.oneOf("iifname", List.of(value.replace('+', '*')));
      case "-o" -> Condition.oneOf("oifname", List.of(value.replace('+', '*')));
      case "-p" -> Condition.oneOf("l4proto", list);
      case "--dport", "--dports" -> Condition.oneOf("dport", list);
      case "--sport", "--sports" -> Condition.oneOf("sport", list);
      case "--icmpv6-type" ->
          Condition.oneOf("type", List.of(value.replace("135", "nd-neighbor-solicit")));
      case "--state", "--ctstate" -> Condition.oneOf("state", list);
      default -> Condition.DOUBT;
    };
  }
}
