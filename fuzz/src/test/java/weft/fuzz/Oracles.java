package weft.fuzz;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import weft.core.net.Bytes;
import weft.core.report.Report;
import weft.core.report.Row;
import weft.core.wire.Dissector;
import weft.core.wire.Malformed;

/** What must hold for any input. */
public final class Oracles {
  private Oracles() {}

  public static void require(boolean holds, String claim, Object evidence) {
    if (!holds) {
      throw new AssertionError("not true: " + claim + "; " + evidence);
    }
  }

  public static void same(Object expected, Object found, String claim) {
    if (!expected.equals(found)) {
      throw new AssertionError("not true: " + claim + "; " + expected + " against " + found);
    }
  }

  /** A parser's result; empty if it refuses in the documented way, which names a cause. */
  public static <T> Optional<T> unless(Class<? extends Exception> refusal, Supplier<T> parser) {
    try {
      return Optional.ofNullable(parser.get());
    } catch (RuntimeException thrown) {
      // By exact class: a NumberFormatException is an IllegalArgumentException, but a slip.
      if (thrown.getClass() != refusal) {
        throw thrown;
      }
      String cause = thrown.getMessage();
      require(cause != null && !cause.isBlank(), "a refusal names its cause", thrown);
      return Optional.empty();
    }
  }

  /** Whatever decodes also encodes, and then decodes to the same value. */
  static <T> Optional<T> stable(Bytes bytes, Function<Bytes, T> decode, Function<T, Bytes> encode) {
    return stable(bytes, decode, encode, value -> value);
  }

  /** {@code kept} gives what an encoder is meant to keep of a value. */
  static <T> Optional<T> stable(
      Bytes bytes, Function<Bytes, T> decode, Function<T, Bytes> encode, UnaryOperator<T> kept) {
    Optional<T> decoded = unless(Malformed.class, () -> decode.apply(bytes));
    decoded
        .map(kept)
        .ifPresent(value -> same(value, decode.apply(encode.apply(value)), "a value survives"));
    return decoded;
  }

  /** Text that stays on its line and does nothing to a terminal. */
  public static void line(String text) {
    require(text.indexOf('\n') < 0, "the text is one line", text);
    lines(text);
  }

  public static void lines(String text) {
    require(text.codePoints().noneMatch(Oracles::active), "the text is printable", text);
  }

  private static boolean active(int point) {
    int type = Character.getType(point);
    return (type == Character.CONTROL && point != '\n')
        || type == Character.FORMAT
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }

  /** A dissector never throws, and each of its rows has a type and prints as one line. */
  static List<Row> dissected(Dissector dissector, Bytes payload) {
    List<Row> rows = dissector.dissect(payload);
    for (Row row : rows) {
      require(row.get("type") != null, "a row has a type", payload);
      Report report = new Report();
      report.table("rows").add(row);
      String text = report.toText();
      lines(text);
      same(2L, text.lines().count(), "a row is one line under its heading");
    }
    return rows;
  }

  static boolean malformed(List<Row> rows) {
    return rows.stream().anyMatch(row -> "malformed".equals(row.get("type")));
  }
}
