package weft.lab.topology;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.app.control.Json;
import weft.core.net.Address;
import weft.core.net.Scope;

/** The tables "Topology" and "HNA" of olsrd's txtinfo plugin. */
final class TxtInfo {
  private static final Pattern TITLE =
      Pattern.compile("(?im)^\\h*+Table:\\h*+([\\w-]++)[\\w\\h-]*+$");

  /** What etx_ffeth charges for a cable; no radio link costs under 1. */
  private static final String CABLE_COST = "0\\.10*";

  private TxtInfo() {}

  static boolean recognises(String text) {
    return TITLE.matcher(text).find();
  }

  static Topology read(String text) {
    List<List<Json>> edges = rows(text, "topology", 4);
    if (edges.isEmpty()) {
      throw new IllegalArgumentException(
          "this txtinfo has no rows under \"Table: Topology\"; ask olsrd for /all or /topology");
    }
    Draft draft = new Draft();
    for (List<Json> edge : edges) {
      // The columns are the destination, the last hop, LQ, NLQ and the cost.
      boolean cable = edge.size() > 4 && edge.get(4).text().matches(CABLE_COST);
      draft.link(
          cable ? "wired" : "wifi",
          node(draft, edge.get(1)),
          node(draft, edge.get(0)),
          Draft.delivering(Draft.share(edge.get(3), 1), Draft.share(edge.get(2), 1)));
    }
    for (List<Json> hna : rows(text, "hna", 2)) {
      draft.announce(hna.get(1).text(), Draft.at(hna.get(0), () -> Scope.parse(hna.get(0).text())));
    }
    return draft.topology();
  }

  private static String node(Draft draft, Json cell) {
    Draft.at(cell, () -> Address.parse(cell.text()));
    return draft.node(cell);
  }

  /** The cells of a table, each of which knows its line. */
  private static List<List<Json>> rows(String text, String table, int columns) {
    List<List<Json>> rows = new ArrayList<>();
    boolean inside = false;
    int number = 0;
    for (String line : (Iterable<String>) text.lines()::iterator) {
      String place = "line " + ++number;
      Matcher title = TITLE.matcher(line);
      if (title.matches()) {
        inside = title.group(1).toLowerCase(Locale.ROOT).equals(table);
      } else if (inside && !line.matches("(?i)\\h*+(dest.*)?")) {
        List<Json> cells =
            Pattern.compile("\\h+")
                .splitAsStream(line)
                .filter(cell -> !cell.isEmpty())
                .map(cell -> new Json(cell, place))
                .toList();
        if (cells.size() < columns) {
          throw new IllegalArgumentException(
              place
                  + ": a row of this table has at least "
                  + columns
                  + " columns; is the file cut short?");
        }
        rows.add(cells);
        Topology.checkSize(0, rows.size() / 2);
      }
    }
    return rows;
  }
}
