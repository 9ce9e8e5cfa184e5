package weft.core.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a command: some facts and some tables, as JSON or as aligned text.
 *
 * <p>It is begun on the protocol's thread and read on another. Work that grows with the mesh is
 * left to the reader, by {@link #later} or {@link #table(String, Supplier)}, and so must use only
 * values that nobody changes.
 */
public final class Report {
  private final Row facts = new Row();
  private final Map<String, Supplier<Stream<Row>>> tables = new LinkedHashMap<>();
  private final Map<String, List<Row>> held = new HashMap<>();
  private final List<Consumer<Report>> unfinished = new ArrayList<>();

  /** The top-level fields. */
  public Row facts() {
    finish();
    return facts;
  }

  /** The rows of a table, which this call adds if it is new. */
  public List<Row> table(String key) {
    finish();
    List<Row> rows = held.get(key);
    if (rows == null) {
      rows = new ArrayList<>(tables.getOrDefault(key, Stream::empty).get().toList());
      held.put(key, rows);
      tables.put(key, rows::stream);
    }
    return rows;
  }

  /**
   * Sets a table whose rows are made anew, one at a time, whenever it is read. They are never all
   * in memory, where each garbage collection would stop the protocol to copy them.
   */
  public void table(String key, Supplier<Stream<Row>> rows) {
    finish();
    held.remove(key);
    tables.put(key, rows);
  }

  /** Adds an empty row to a table. */
  public Row addRow(String table) {
    Row row = new Row();
    table(table).add(row);
    return row;
  }

  /** Leaves work to whoever next reads this report, or adds to it in any other way. */
  public void later(Consumer<Report> work) {
    unfinished.add(work);
  }

  private void finish() {
    if (!unfinished.isEmpty()) {
      List<Consumer<Report>> due = List.copyOf(unfinished);
      unfinished.clear();
      due.forEach(
          work -> {
            work.accept(this);
            finish();
          });
    }
  }

  /** One object, with an array of objects per table. */
  public Map<String, @Nullable Object> toJson() {
    Map<String, @Nullable Object> json = facts().toJson();
    tables.forEach((key, rows) -> json.put(key, rows.get().map(Row::toJson).toList()));
    return json;
  }

  /** The same with each array as an {@link Iterable}, which holds no rows. Threads may share it. */
  public Map<String, @Nullable Object> toJsonView() {
    Map<String, @Nullable Object> json = facts().toJson();
    tables.forEach(
        (key, rows) -> {
          Iterable<?> array =
              (Iterable<Map<String, @Nullable Object>>)
                  () -> rows.get().map(Row::toJson).iterator();
          json.put(key, array);
        });
    return json;
  }

  /** Text that is safe to print on a terminal. */
  public String toText() {
    List<String> blocks = new ArrayList<>();
    List<List<String>> named = facts().headedTexts();
    if (!named.isEmpty()) {
      blocks.add(align(named::stream));
    }
    boolean titled = tables.size() + blocks.size() > 1;
    tables.forEach(
        (key, rows) -> {
          if (rows.get().findAny().isPresent()) {
            blocks.add((titled ? key + ":\n" : "") + align(grid(rows)));
          } else if (!titled) {
            blocks.add("no " + key + "\n");
          }
        });
    return String.join("\n", blocks);
  }

  private static Supplier<Stream<List<String>>> grid(Supplier<Stream<Row>> rows) {
    Map<String, String> headings = new LinkedHashMap<>();
    rows.get().forEach(row -> row.addHeadings(headings));
    return () ->
        Stream.concat(
            Stream.of(List.copyOf(headings.values())),
            rows.get().map(row -> headings.keySet().stream().map(row::textOf).toList()));
  }

  private static String align(Supplier<Stream<List<String>>> grid) {
    int[] widths = new int[grid.get().findFirst().orElseThrow().size()];
    grid.get()
        .forEach(
            line ->
                Arrays.setAll(
                    widths, i -> Math.max(widths[i], Printable.of(line.get(i)).length())));
    StringBuilder text = new StringBuilder();
    grid.get()
        .forEach(
            line -> {
              for (int i = 0; i < widths.length; i++) {
                String cell = Printable.of(line.get(i));
                text.append(cell);
                text.append(
                    i == widths.length - 1 ? "\n" : " ".repeat(widths[i] - cell.length() + 2));
              }
            });
    return text.toString();
  }
}
