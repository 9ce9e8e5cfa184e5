package weft.core.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * One section of the configuration, with the defaults of every {@code reference.conf} behind it. A
 * value that does not fit raises a {@link SettingsException} with its file, line and key.
 *
 * <p>A {@code reference.conf} lists every key: {@code null} for one without a default, and an empty
 * object for a section whose keys the user chooses.
 */
public final class Settings {
  private final Config config;
  private final String path;

  private Settings(Config config, String path) {
    this.config = config;
    this.path = path;
  }

  /** A tree as it is, for files that have no defaults. */
  public static Settings of(Config config) {
    return new Settings(config, "");
  }

  /** What the user wrote over the defaults; a key that the defaults do not list is an error. */
  public static Settings over(Config defaults, Config written) {
    of(written).refuseUnknown(defaults.root());
    return of(written.withFallback(defaults));
  }

  private void refuseUnknown(ConfigObject known) {
    allowOnly(known.keySet());
    for (String name : names()) {
      String key = ConfigUtil.joinPath(name);
      if (known.get(name) instanceof ConfigObject inner) {
        Settings section = section(key);
        if (!inner.isEmpty()) {
          section.refuseUnknown(inner);
        }
      }
    }
  }

  /** The underlying tree, to compare one configuration with another. */
  public Config config() {
    return config;
  }

  /** This section's own keys, sorted and unquoted. */
  public SortedSet<String> names() {
    return new TreeSet<>(config.root().keySet());
  }

  /** Refuses any key of this section but these. */
  public void allowOnly(Collection<String> known) {
    for (String name : names()) {
      if (!known.contains(name)) {
        throw error(ConfigUtil.joinPath(name), "unknown key; " + Spelling.cure(name, known));
      }
    }
  }

  /** Whether the key has a value other than null. */
  public boolean has(String key) {
    return config.hasPath(key);
  }

  public boolean isSection(String key) {
    return has(key) && config.getValue(key) instanceof ConfigObject;
  }

  /** The line on which a key is first written, for sections whose order matters. */
  public int line(String key) {
    return has(key) ? config.getValue(key).origin().lineNumber() : -1;
  }

  public Settings section(String key) {
    return asSection(required(key), key);
  }

  /** A plugin's section, by the plugin's name; empty if its {@code reference.conf} has none. */
  public Settings ofPlugin(String name) {
    String key = ConfigUtil.joinPath(name);
    return has(key) ? section(key) : of(ConfigFactory.empty());
  }

  /** A list of sections, as in {@code keys = [{ id = 1 }]}. */
  public List<Settings> sections(String key) {
    return elements(key).stream().map(element -> asSection(element, key)).toList();
  }

  /** A value read by a parser that throws IllegalArgumentException with the cause and cure. */
  public <T> T get(String key, Function<String, T> parser) {
    return parse(required(key), key, parser);
  }

  public <T> Optional<T> optional(String key, Function<String, T> parser) {
    return has(key) ? Optional.of(get(key, parser)) : Optional.empty();
  }

  /** A list; one bare value counts as a list of one. */
  public <T> List<T> list(String key, Function<String, T> parser) {
    return elements(key).stream().map(element -> parse(element, key, parser)).toList();
  }

  public String text(String key) {
    return get(key, text -> text);
  }

  public boolean flag(String key) {
    return get(key, Values::flag);
  }

  public int integer(String key, int min, int max) {
    return get(key, text -> Values.integer(text, min, max));
  }

  public double number(String key, double min, double max) {
    return get(key, text -> Values.number(text, min, max));
  }

  public <E extends Enum<E>> E choice(String key, Class<E> type) {
    return get(key, text -> Values.choice(text, type));
  }

  public Duration duration(String key, Duration min, Duration max) {
    Duration duration = get(key, Values::duration);
    if (duration.compareTo(min) < 0 || duration.compareTo(max) > 0) {
      throw error(
          key, "out of range; write from " + Values.format(min) + " to " + Values.format(max));
    }
    return duration;
  }

  /** An error about a key, for checks that span several values. */
  public SettingsException error(String key, String causeAndCure) {
    return error(has(key) ? config.getValue(key) : config.root(), key, causeAndCure);
  }

  private SettingsException error(ConfigValue value, String key, String causeAndCure) {
    // The description of a merged value lists every origin, the user's own first.
    String place = value.origin().description().replaceFirst("^merge of ([^,]*),.*", "$1");
    return new SettingsException(
        place.replaceFirst(": (\\d+)(-\\d+)?$", ":$1") + ": " + path + key + ": " + causeAndCure);
  }

  private ConfigValue required(String key) {
    if (!has(key)) {
      throw error(key, "a value is missing; set one");
    }
    return config.getValue(key);
  }

  private List<ConfigValue> elements(String key) {
    if (!has(key)) {
      return List.of();
    }
    ConfigValue value = config.getValue(key);
    return value instanceof ConfigList list ? list : List.of(value);
  }

  private Settings asSection(ConfigValue value, String key) {
    if (value instanceof ConfigObject object) {
      return new Settings(object.toConfig(), path + key + ".");
    }
    throw error(value, key, "this is a section; write " + key + " { ... }");
  }

  /** HOCON reads 20.000 as 20, which would hide the slip from the parser. */
  private static String text(ConfigValue value) {
    String written =
        value.valueType() == ConfigValueType.NUMBER ? value.atKey("n").getString("n") : "";
    return Values.mayBeThousands(written) ? written : String.valueOf(value.unwrapped()).strip();
  }

  private <T> T parse(ConfigValue value, String key, Function<String, T> parser) {
    if (value instanceof ConfigObject || value instanceof ConfigList) {
      throw error(value, key, "write one value here, not a list or a section");
    }
    try {
      return parser.apply(text(value));
    } catch (IllegalArgumentException bad) {
      throw error(value, key, String.valueOf(bad.getMessage()));
    }
  }
}
