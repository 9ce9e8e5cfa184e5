package weft.status.olsrd;

import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.status.facts.Cache;
import weft.status.facts.Reports;
import weft.status.server.Answer;
import weft.status.server.Site;

/** Answers requests as olsrd's txtinfo or jsoninfo plugin does. */
public final class InfoSite implements Site {
  private final Reports reports;
  private final Layout layout;
  private final Cache<String> tables = Cache.ofRenderings();

  public InfoSite(Reports reports, Layout layout) {
    this.reports = reports;
    this.layout = layout;
  }

  @Override
  public Answer answer(String path, Map<String, List<String>> query) {
    Set<Table> asked = Table.askedBy(path);
    if (asked.isEmpty()) {
      return Answer.error(
          404, "no such table; ask for /neighbors, /links, /routes, /hna, /mid, /topology or /all");
    }
    OlsrdView view = new OlsrdView(reports);
    return layout.join(
        asked.stream()
            .map(table -> tables.get(table.word, () -> layout.table(table, view)))
            .toList(),
        reports.show("status"));
  }
}
