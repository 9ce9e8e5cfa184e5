package weft.core.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.core.settings.Values;

/**
 * Named values, each with a form for programs and one for people. Keys are camelCase JSON fields,
 * with the unit in the name.
 */
public final class Row {
  private final List<Entry> entries = new ArrayList<>(14);

  /**
   * A value as it was given. Its texts are made only when somebody reads them.
   *
   * @param heading null if it is for programs only; empty to make one from the key
   * @param text null to make one from the value
   */
  private record Entry(
      String key,
      @Nullable Object value,
      @Nullable String heading,
      @Nullable Supplier<String> text) {
    String shownHeading() {
      return heading == null || heading.isEmpty()
          ? key.replaceAll("(?=[A-Z])", " ").toLowerCase(Locale.ROOT)
          : heading;
    }

    String shownText() {
      return text == null ? Row.text(json(value)) : text.get();
    }
  }

  /** Adds a value. Anything that JSON has no form for, such as an address, becomes its text. */
  public Row put(String key, @Nullable Object value) {
    return add(key, value, "", null);
  }

  /** Adds a value with its own heading and text, such as a rate in bit/s shown as "54 Mbit/s". */
  public Row put(String key, @Nullable Object value, String heading, String text) {
    return add(key, value, heading, () -> text);
  }

  /** Adds a value for programs only, to keep a table narrow. */
  public Row detail(String key, @Nullable Object value) {
    return add(key, value, null, () -> "");
  }

  /** Adds a rate under the key {@code name + "Bps"}, in bit/s. */
  public Row rate(String name, @Nullable Rate rate) {
    return add(name + "Bps", rate == null ? null : rate.bitsPerSecond(), name, () -> text(rate));
  }

  /** Adds a time under the key {@code name + "Ms"}, in milliseconds. */
  public Row millis(String name, @Nullable Double millis) {
    return add(name + "Ms", millis, name, () -> millis == null ? "-" : text(millis) + " ms");
  }

  /** Adds a span, given in nanoseconds, under the key {@code name + "Seconds"}. */
  public Row seconds(String name, @Nullable Long nanos) {
    Double seconds = nanos == null ? null : Math.round(nanos / 1e8) / 10.0;
    return add(
        name + "Seconds",
        seconds,
        name,
        () -> seconds == null ? "-" : BigDecimal.valueOf(seconds).toPlainString() + " s");
  }

  /** Adds a node's address, and its name, if it has one, under {@code key + "Name"}. */
  public Row node(String key, Address id, String name) {
    return add(key, id, key, name.isEmpty() ? null : () -> id + " (" + name + ")")
        .detail(key + "Name", name.isEmpty() ? null : name);
  }

  /** The value of a key as JSON has it. */
  public @Nullable Object get(String key) {
    int at = indexOf(key);
    return at < 0 ? null : json(entries.get(at).value());
  }

  private Row add(
      String key,
      @Nullable Object value,
      @Nullable String heading,
      @Nullable Supplier<String> text) {
    boolean immutable =
        value instanceof Address || value instanceof Scope || value instanceof Enum<?>;
    Entry entry = new Entry(key, immutable ? value : json(value), heading, text);
    int at = indexOf(key);
    if (at < 0) {
      entries.add(entry);
    } else {
      entries.set(at, entry);
    }
    return this;
  }

  private int indexOf(String key) {
    int at = entries.size() - 1;
    while (at >= 0 && !entries.get(at).key().equals(key)) {
      at--;
    }
    return at;
  }

  /** The heading and the text of each value that is for people. */
  List<List<String>> headedTexts() {
    return entries.stream()
        .filter(entry -> entry.heading() != null)
        .map(entry -> List.of(entry.shownHeading(), entry.shownText()))
        .toList();
  }

  /** Adds, by key, the columns that this row has something to show in. */
  void addHeadings(Map<String, String> headings) {
    for (Entry entry : entries) {
      if (entry.heading() != null && entry.value() != null && !headings.containsKey(entry.key())) {
        headings.put(entry.key(), entry.shownHeading().toUpperCase(Locale.ROOT));
      }
    }
  }

  String textOf(String key) {
    int at = indexOf(key);
    return at < 0 ? "-" : entries.get(at).shownText();
  }

  /** The values by key, in the order in which they were added. */
  public Map<String, @Nullable Object> toJson() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    entries.forEach(entry -> json.put(entry.key(), json(entry.value())));
    return json;
  }

  private static @Nullable Object json(@Nullable Object value) {
    if (value instanceof Double number && !Double.isFinite(number)) {
      return null;
    }
    if (value == null || value instanceof Number || value instanceof Boolean) {
      return value;
    }
    if (value instanceof Collection<?> items) {
      return items.stream().map(Row::json).toList();
    }
    return value instanceof Enum<?> constant ? Values.word(constant) : value.toString();
  }

  private static String text(@Nullable Object value) {
    if (value instanceof Collection<?> items) {
      return items.isEmpty() ? "-" : String.join(", ", items.stream().map(Row::text).toList());
    }
    if (value instanceof Boolean flag) {
      return flag ? "yes" : "no";
    }
    if (value instanceof Double number) {
      return BigDecimal.valueOf(Math.round(number * 1000), 3).toPlainString();
    }
    return value == null ? "-" : value.toString();
  }
}
