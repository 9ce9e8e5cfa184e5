package weft.status.olsrd;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import weft.status.facts.Fields;
import weft.status.server.Answer;

/** One of olsrd's two ways to write its tables. */
public abstract sealed class Layout permits JsonInfo, TxtInfo {
  Layout() {}

  abstract void write(Table table, OlsrdView view, OutputStream out) throws IOException;

  /** The whole answer, from tables that have been written, which it takes over. */
  abstract Answer join(List<Answer> tables, Fields status);
}
