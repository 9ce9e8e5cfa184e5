package weft.status.olsrd;

import java.util.List;
import weft.status.facts.Fields;
import weft.status.server.Answer;

/** One of olsrd's two ways to write its tables. */
public abstract sealed class Layout permits JsonInfo, TxtInfo {
  Layout() {}

  abstract String table(Table table, OlsrdView view);

  /** The whole answer, from tables that have been written. */
  abstract Answer join(List<String> tables, Fields status);
}
