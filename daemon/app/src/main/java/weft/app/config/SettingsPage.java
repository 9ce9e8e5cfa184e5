package weft.app.config;

import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Every key with its default and its comment, taken from the {@code reference.conf} files. */
public final class SettingsPage {
  private static final String INTRODUCTION =
      """
      # Settings

      Every key of the configuration file, with its default. `conf/weft.conf` is an example, and
      [operating.md](operating.md) describes the syntax and how to apply a change.

      This page is made from the comments in each module's `reference.conf`, by
      `./weft settings --markdown > docs/settings.md`.
      """;

  private final List<Key> general = new ArrayList<>();
  private final Map<String, Part> sections = new TreeMap<>();

  private record Key(String path, String defaultValue, String meaning) {}

  private record Part(String introduction, List<Key> keys) {}

  public SettingsPage(ConfigObject defaults) {
    for (Map.Entry<String, ConfigValue> entry : inFileOrder(defaults)) {
      if (entry.getValue() instanceof ConfigObject section && !section.isEmpty()) {
        Part part = new Part(comment(section), new ArrayList<>());
        inFileOrder(section).forEach(key -> collect(entry.getKey() + ".", key, "", part.keys()));
        sections.put(entry.getKey(), part);
      } else {
        collect("", entry, "", general);
      }
    }
    general.sort(Comparator.comparing(Key::path));
  }

  public String toMarkdown() {
    StringBuilder page = new StringBuilder(INTRODUCTION);
    table(page, "General", new Part("", general));
    sections.forEach((name, part) -> table(page, "`" + name + "`", part));
    return page.toString();
  }

  /** The keys whose path starts with a prefix, in the syntax of the file. */
  public String toText(String prefix) {
    List<Key> all = new ArrayList<>(general);
    sections.values().forEach(part -> all.addAll(part.keys()));
    return all.stream()
        .filter(key -> key.path().startsWith(prefix))
        .map(
            key ->
                (key.meaning() + " ").replaceAll("(.{1,97}) ", "# $1\n")
                    + (key.path() + " = " + key.defaultValue() + "\n"))
        .collect(Collectors.joining("\n"));
  }

  private static void table(StringBuilder page, String title, Part part) {
    page.append("\n## " + title + "\n\n");
    if (!part.introduction().isEmpty()) {
      page.append(part.introduction() + "\n\n");
    }
    page.append("| Key | Default | Meaning |\n|---|---|---|\n");
    for (Key key : part.keys()) {
      String value = key.defaultValue().equals("null") ? "unset" : "`" + key.defaultValue() + "`";
      page.append("| `" + key.path() + "` | " + value + " | ");
      page.append(key.meaning().replace("|", "\\|") + " |\n");
    }
  }

  /** A key without a comment of its own takes that of the inner section that it stands in. */
  private static void collect(
      String prefix, Map.Entry<String, ConfigValue> entry, String outer, List<Key> keys) {
    ConfigValue value = entry.getValue();
    String meaning = comment(value).isEmpty() ? outer : comment(value);
    if (value instanceof ConfigObject section && !section.isEmpty()) {
      inFileOrder(section)
          .forEach(key -> collect(prefix + entry.getKey() + ".", key, meaning, keys));
    } else {
      keys.add(new Key(prefix + entry.getKey(), written(value), meaning));
    }
  }

  private static String written(ConfigValue value) {
    return value.valueType() == ConfigValueType.STRING
            && value.unwrapped().toString().matches("[\\w./ %-]+")
        ? value.unwrapped().toString()
        : value.render(ConfigRenderOptions.concise());
  }

  private static String comment(ConfigValue value) {
    return value.origin().comments().stream().map(String::strip).collect(Collectors.joining(" "));
  }

  private static List<Map.Entry<String, ConfigValue>> inFileOrder(ConfigObject section) {
    return section.entrySet().stream()
        .sorted(
            Comparator.comparingInt(
                    (Map.Entry<String, ConfigValue> entry) ->
                        entry.getValue().origin().lineNumber())
                .thenComparing(Map.Entry::getKey))
        .toList();
  }
}
