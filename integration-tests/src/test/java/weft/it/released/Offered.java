package weft.it.released;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import weft.app.cli.Commands;
import weft.app.control.Json;
import weft.it.support.Needs;
import weft.lab.mesh.Launcher;
import weft.lab.system.Disk;
import weft.lab.system.Job;

/** What this build offers without a running daemon, a line for each thing. */
final class Offered {
  private Offered() {}

  static SortedSet<String> commands() {
    SortedSet<String> lines = new TreeSet<>();
    add(Commands.tree(), lines);
    return lines;
  }

  private static void add(CommandLine command, Set<String> lines) {
    var spec = command.getCommandSpec();
    String name = spec.qualifiedName();
    lines.add(name);
    spec.optionsMap()
        .forEach(
            (flag, option) -> lines.add(name + " " + flag + (option.arity().max() > 0 ? "=" : "")));
    spec.positionalParameters().forEach(word -> lines.add(name + " argument " + word.index()));
    command.getSubcommands().values().forEach(inner -> add(inner, lines));
  }

  static SortedSet<String> keys() {
    String page = Job.run(Launcher.path().toString(), "settings", "--markdown").checked();
    return matches("(?m)^\\| `([^`]+)` \\|", page);
  }

  /**
   * A counter is also a metric, but shows only once its event has happened. So this gives every
   * word in quotes in the sources, of which the counters' names are some.
   */
  static SortedSet<String> quotedWords() {
    SortedSet<String> words = new TreeSet<>();
    for (String part : List.of("daemon", "plugins")) {
      try (Stream<Path> files = Disk.get(() -> Files.walk(Needs.checkout().resolve(part)))) {
        files
            .filter(file -> file.toString().matches(".*/src/main/.*\\.java"))
            .forEach(file -> words.addAll(matches("\"([a-z][a-z0-9.-]*)\"", Disk.read(file))));
      }
    }
    return words;
  }

  /** The JSON fields of the commands that need no daemon. */
  static SortedSet<String> fields(Path scratch) {
    String examples = Needs.checkout().resolve("lab/examples").toString();
    Path sweep =
        Disk.write(
            scratch.resolve("sweep.csv"),
            "2026-01-01, 12:00:00, 2382000000, 2442000000, 20000000, 8, -90, -60, -90\n".repeat(3));
    Map<String, String> commands =
        Map.of(
            "lab check", "lab check --json " + examples + "/village.conf",
            "sweeps", "sweeps --json " + sweep + " 1",
            "sim", "sim --json --out " + scratch + " --scenario " + examples + "/checks/lossy.conf",
            "sim faults", "sim faults --json --seeds 1 --mode olsr");
    SortedSet<String> lines = new TreeSet<>();
    commands.forEach(
        (name, words) -> {
          List<String> command =
              Stream.concat(Stream.of(Launcher.path().toString()), Stream.of(words.split(" ")))
                  .toList();
          addFields(name + " ", Json.parse(Job.run(command, Map.of()).stdout()).value(), lines);
        });
    return lines;
  }

  /** Adds a line such as "neighbors[].etx" for each field, after the prefix. */
  static void addFields(String prefix, Object value, Set<String> lines) {
    if (value instanceof List<?> items) {
      items.forEach(item -> addFields(prefix + "[]", item, lines));
    } else if (value instanceof Map<?, ?> fields) {
      fields.forEach(
          (key, inner) -> {
            String field = prefix + (prefix.endsWith(" ") ? "" : ".") + key;
            lines.add(field);
            addFields(field, inner, lines);
          });
    }
  }

  static SortedSet<String> matches(String pattern, String text) {
    return new TreeSet<>(
        Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList());
  }
}
