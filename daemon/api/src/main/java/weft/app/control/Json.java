package weft.app.control;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.jr.ob.JSON;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON as maps, lists, strings, numbers, booleans and nulls. */
public final class Json {
  private static final JSON CODEC =
      JSON.builder()
          .enable(JSON.Feature.WRITE_NULL_PROPERTIES)
          .disable(JSON.Feature.USE_DEFERRED_MAPS)
          .build();

  private Json() {}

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

  /** Reads one object. */
  public static Map<String, @Nullable Object> parse(String text) throws IOException {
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
}
