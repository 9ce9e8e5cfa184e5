package weft.status.facts;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A report, or one of its rows, as JSON has it. What is absent reads as empty, 0 or false. */
public record Fields(Map<?, ?> json) {
  /** An object whose keys keep their order, from keys and values in turn. */
  public static Map<String, @Nullable Object> object(@Nullable Object... pairs) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      object.put(String.valueOf(pairs[i]), pairs[i + 1]);
    }
    return object;
  }

  public @Nullable Object get(String key) {
    return json.get(key);
  }

  public boolean has(String key) {
    return get(key) != null;
  }

  public boolean is(String key, String text) {
    return text(key).equals(text);
  }

  public String text(String key) {
    return Objects.toString(get(key), "");
  }

  public double number(String key) {
    return get(key) instanceof Number number ? number.doubleValue() : 0;
  }

  public long whole(String key) {
    return get(key) instanceof Number number ? number.longValue() : 0;
  }

  public boolean flag(String key) {
    return get(key) instanceof Boolean flag && flag;
  }

  public List<String> texts(String key) {
    return items(key).map(String::valueOf).toList();
  }

  /** An array that is made as it is written. */
  public static <T> Iterable<T> array(Supplier<Stream<T>> items) {
    return () -> items.get().iterator();
  }

  /** A table that does not grow with the mesh. */
  public List<Fields> rows(String key) {
    return stream(key).toList();
  }

  /** A table, a row at a time. */
  public Stream<Fields> stream(String key) {
    return items(key).map(row -> new Fields((Map<?, ?>) row));
  }

  private Stream<?> items(String key) {
    return get(key) instanceof Iterable<?> array
        ? StreamSupport.stream(array.spliterator(), false)
        : Stream.empty();
  }
}
