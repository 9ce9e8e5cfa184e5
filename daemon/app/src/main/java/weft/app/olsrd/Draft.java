package weft.app.olsrd;

import com.typesafe.config.ConfigUtil;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.core.report.Printable;

/** The configuration being written, and what had to be left out of it. */
final class Draft {
  /** How much a setting that is left out matters, the gravest first. */
  enum Loss {
    BLOCKING("With these settings, this node and its olsrd neighbours would NOT MEET:"),
    DROPPED("Not carried over:"),
    NEEDLESS("Not needed:");

    private final String heading;

    Loss(String heading) {
      this.heading = heading;
    }
  }

  private final Map<String, String> settings = new LinkedHashMap<>();
  private final Map<Loss, Map<Statement, String>> losses = new EnumMap<>(Loss.class);

  void set(String key, Object value) {
    settings.put(key, key + " = " + value);
  }

  void set(String key, Object value, String remark) {
    settings.put(key, key + " = " + value + "   # " + Printable.of(remark));
  }

  /** A list or a section, by its two brackets, with one item a line; nothing if it is empty. */
  void setAll(String key, String brackets, Collection<String> items) {
    if (!items.isEmpty()) {
      set(
          key,
          brackets.charAt(0) + "\n  " + String.join("\n  ", items) + "\n" + brackets.charAt(1));
    }
  }

  boolean has(String key) {
    return settings.containsKey(key);
  }

  void lose(Loss loss, Statement statement, String why) {
    losses.computeIfAbsent(loss, absent -> new LinkedHashMap<>()).put(statement, why);
  }

  void drop(Statement statement, String why) {
    lose(Loss.DROPPED, statement, why);
  }

  /** One line for each such setting, in the order of the file. */
  List<String> lost(Loss loss) {
    return losses.getOrDefault(loss, Map.of()).entrySet().stream()
        .sorted(Comparator.comparingInt(entry -> entry.getKey().line()))
        .map(
            entry ->
                "line " + entry.getKey().line() + ": " + entry.getKey() + ": " + entry.getValue())
        .map(Printable::of)
        .toList();
  }

  String text() {
    StringBuilder text = new StringBuilder("# Imported from olsrd's configuration.\n");
    settings.values().forEach(line -> text.append(line).append('\n'));
    for (Loss loss : losses.keySet()) {
      text.append("\n# ").append(loss.heading).append('\n');
      lost(loss).forEach(line -> text.append("#   ").append(line).append('\n'));
    }
    return text.toString();
  }

  static String quote(Object value) {
    return ConfigUtil.quoteString(value.toString());
  }
}
