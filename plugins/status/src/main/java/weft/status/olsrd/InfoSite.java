package weft.status.olsrd;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.status.facts.Cache;
import weft.status.facts.Fields;
import weft.status.facts.Reports;
import weft.status.server.Answer;
import weft.status.server.Site;

/** Answers requests as olsrd's txtinfo or jsoninfo plugin does. */
public final class InfoSite implements Site {
  private final Reports reports;
  private final Layout layout;
  private final Cache<Answer> tables = Cache.ofAnswers();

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
    Fields status = reports.show("status");
    List<Answer> parts = new ArrayList<>();
    try {
      for (Table table : asked) {
        parts.add(
            tables.get(
                table.word,
                () -> Answer.written(Answer.TEXT, out -> layout.write(table, view, out))));
      }
    } catch (RuntimeException failure) {
      parts.forEach(Answer::close);
      throw failure;
    }
    return layout.join(parts, status);
  }
}
