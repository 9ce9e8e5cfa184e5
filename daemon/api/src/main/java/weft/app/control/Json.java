package weft.app.control;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import com.fasterxml.jackson.jr.ob.JSON;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes JSON from maps, lists, strings, numbers, booleans and nulls, and reads it. An instance is
 * a value that knows its place in the document. Asking it for what it is not throws an
 * IllegalArgumentException that names the place.
 *
 * @param value a Map, List, String, Number or Boolean; null also for a missing field
 */
public record Json(@Nullable Object value, String place) {
  private static final JSON CODEC =
      JSON.builder()
          .enable(JSON.Feature.WRITE_NULL_PROPERTIES)
          .disable(JSON.Feature.USE_DEFERRED_MAPS)
          .build();

  /** One line, without its line end. */
  public static String line(Object value) {
    return write(CODEC, value);
  }

  /** Writes one line, with its line end, and leaves the stream open. */
  public static void write(Object value, OutputStream out) throws IOException {
    try (JsonGenerator generator =
        CODEC
            .getStreamingFactory()
            .createGenerator(out)
            .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
      CODEC.write(value, generator);
      generator.writeRaw('\n');
    }
  }

  /** Like {@link #write}, as olsrd writes: with a space after each colon, and no line end. */
  public static void writeSpaced(Object value, OutputStream out) throws IOException {
    JSON.std
        .with(
            new MinimalPrettyPrinter() {
              @Override
              public void writeObjectFieldValueSeparator(JsonGenerator generator)
                  throws IOException {
                generator.writeRaw(": ");
              }
            })
        .write(value, out);
  }

  /** How many bytes {@link #write} writes. */
  public static long size(Object value) {
    DataOutputStream counter = new DataOutputStream(OutputStream.nullOutputStream());
    try {
      write(value, counter);
    } catch (IOException unwritable) {
      throw new UncheckedIOException(unwritable);
    }
    return counter.size();
  }

  /** Indented, for people. */
  public static String pretty(Object value) {
    return write(CODEC.with(JSON.Feature.PRETTY_PRINT_OUTPUT), value);
  }

  /** Reads one object into a map. */
  public static Map<String, @Nullable Object> parseObject(String text) throws IOException {
    Map<String, @Nullable Object> object = CODEC.mapFrom(text);
    if (object == null) {
      throw new IOException("null is not an object");
    }
    return object;
  }

  private static String write(JSON codec, Object value) {
    try {
      return codec.asString(value);
    } catch (IOException unwritable) {
      throw new UncheckedIOException(unwritable);
    }
  }

  public static Json of(@Nullable Object value) {
    return new Json(value, "");
  }

  /** Reads one document, or throws an IllegalArgumentException with the line and column. */
  public static Json parse(String text) {
    return parse(JSON.std, text);
  }

  /** Reads a document that may repeat a key, as iperf3 does for each flow; the last one counts. */
  public static Json parseRepeating(String text) {
    return parse(JSON.builder().disable(JSON.Feature.FAIL_ON_DUPLICATE_MAP_KEYS).build(), text);
  }

  private static Json parse(JSON codec, String text) {
    try (JsonParser parser = codec.createParser(text)) {
      Json json = of(codec.anyFrom(parser));
      if (parser.nextToken() != null) {
        throw malformed(parser.currentTokenLocation(), "more text follows the document");
      }
      return json;
    } catch (JsonProcessingException bad) {
      throw malformed(bad.getLocation(), bad.getOriginalMessage());
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  private static IllegalArgumentException malformed(@Nullable JsonLocation at, String cause) {
    return new IllegalArgumentException(
        (at == null ? "" : "line " + at.getLineNr() + ", column " + at.getColumnNr() + ": ")
            + "not valid JSON: "
            + cause.replaceFirst(
                "(?s)( \\((start marker|for \\w+ starting) at|, from `|: enable `| \\(not recognized as|\n).*",
                ""));
  }

  /** A field of an object; a missing one is not {@link #present}. */
  public Json get(String key) {
    Object field = value instanceof Map<?, ?> map ? map.get(key) : null;
    return new Json(field, place.isEmpty() ? key : place + "." + key);
  }

  public boolean present() {
    return value != null;
  }

  /** The elements of an array; none if it is missing. */
  public List<Json> list() {
    if (value instanceof List<?> items) {
      return IntStream.range(0, items.size())
          .mapToObj(i -> new Json(items.get(i), place + "[" + i + "]"))
          .toList();
    }
    if (value == null) {
      return List.of();
    }
    throw error("an array is expected here");
  }

  /** Like {@link #list}, but any other value that is present counts as an array of one. */
  public List<Json> items() {
    return value == null || value instanceof List ? list() : List.of(this);
  }

  /** The name of an object's first field; empty for any other value. */
  public String kind() {
    return value instanceof Map<?, ?> object && !object.isEmpty()
        ? String.valueOf(object.keySet().iterator().next())
        : "";
  }

  /** Any value as text; empty if it is missing. */
  public String asText() {
    return value == null ? "" : value.toString();
  }

  /** The objects of an array whose field has this text. */
  public List<Json> where(String key, Object text) {
    return list().stream().filter(row -> row.get(key).textOr("").equals(text.toString())).toList();
  }

  /** A string, or a number or boolean as text. */
  public String text() {
    if (value == null || value instanceof Map || value instanceof List) {
      throw error("a string or a number is expected here");
    }
    return value.toString();
  }

  public String textOr(String otherwise) {
    return present() ? text() : otherwise;
  }

  /** A number, also one in quotes. */
  public double number() {
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    if (value instanceof String text && text.strip().matches("-?[0-9]{1,18}(\\.[0-9]+)?")) {
      return Double.parseDouble(text);
    }
    throw error("a number is expected here");
  }

  public double numberOr(double otherwise) {
    return present() ? number() : otherwise;
  }

  /** True only for JSON's true. */
  public boolean flag() {
    return value instanceof Boolean flag && flag;
  }

  public IllegalArgumentException error(String causeAndCure) {
    return new IllegalArgumentException((place.isEmpty() ? "" : place + ": ") + causeAndCure);
  }

  /** One line of JSON. */
  @Override
  public String toString() {
    return value == null ? "null" : line(value);
  }
}
