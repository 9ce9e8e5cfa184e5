package weft.core.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The answer to a command: some facts and some tables, as JSON or as aligned text. */
public final class Report {
  private final Row facts = new Row();
  private final Map<String, List<Row>> tables = new LinkedHashMap<>();

  /** The top-level fields. */
  public Row facts() {
    return facts;
  }

  /** The rows of a table, which this call adds if it is new. */
  public List<Row> table(String key) {
    return tables.computeIfAbsent(key, absent -> new ArrayList<>());
  }

  /** Adds an empty row to a table. */
  public Row addRow(String table) {
    Row row = new Row();
    table(table).add(row);
    return row;
  }

  /** One object, with an array of objects per table. */
  public Map<String, @Nullable Object> toJson() {
    Map<String, @Nullable Object> json = facts.toJson();
    tables.forEach((key, rows) -> json.put(key, rows.stream().map(Row::toJson).toList()));
    return json;
  }

  /** Text that is safe to print on a terminal. */
  public String toText() {
    List<String> blocks = new ArrayList<>();
    List<List<String>> lines = new ArrayList<>();
    for (Map.Entry<String, Row.Cell> fact : facts.cells().entrySet()) {
      Row.Cell cell = fact.getValue();
      if (cell.heading() != null) {
        lines.add(List.of(cell.headingFor(fact.getKey()), cell.text()));
      }
    }
    if (!lines.isEmpty()) {
      blocks.add(align(lines));
    }
    boolean titled = tables.size() + blocks.size() > 1;
    tables.forEach(
        (key, rows) -> {
          if (!rows.isEmpty()) {
            blocks.add((titled ? key + ":\n" : "") + align(grid(rows)));
          } else if (!titled) {
            blocks.add("no " + key + "\n");
          }
        });
    return String.join("\n", blocks);
  }

  private static List<List<String>> grid(List<Row> rows) {
    Map<String, String> headings = new LinkedHashMap<>();
    for (Row row : rows) {
      row.cells()
          .forEach(
              (key, cell) -> {
                if (cell.heading() != null && cell.value() != null && !headings.containsKey(key)) {
                  headings.put(key, cell.headingFor(key).toUpperCase(Locale.ROOT));
                }
              });
    }
    List<List<String>> grid = new ArrayList<>();
    grid.add(List.copyOf(headings.values()));
    for (Row row : rows) {
      Map<String, Row.Cell> cells = row.cells();
      grid.add(
          headings.keySet().stream()
              .map(cells::get)
              .map(cell -> cell == null ? "-" : cell.text())
              .toList());
    }
    return grid;
  }

  private static String align(List<List<String>> grid) {
    int[] widths = new int[grid.get(0).size()];
    for (List<String> line : grid) {
      Arrays.setAll(widths, i -> Math.max(widths[i], Printable.of(line.get(i)).length()));
    }
    StringBuilder text = new StringBuilder();
    for (List<String> line : grid) {
      for (int i = 0; i < widths.length; i++) {
        String cell = Printable.of(line.get(i));
        text.append(cell);
        text.append(i == widths.length - 1 ? "\n" : " ".repeat(widths[i] - cell.length() + 2));
      }
    }
    return text.toString();
  }
}
