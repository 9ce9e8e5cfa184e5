package weft.core.report;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import weft.core.time.Allowance;
import weft.core.time.Nanos;

/**
 * Passes notices on at a bounded rate, so that the network cannot fill a log. A warning that
 * repeats is stored once, with a count.
 */
public final class Notices {
  private static final int MAX_TEXT = 400;
  private static final int MAX_WARNINGS_OF_A_KIND = 8;
  private static final long WARNING_MEMORY = 10 * Nanos.MINUTE;

  private final LongSupplier clock;
  private final Consumer<Notice> sink;
  private final Counters counters;
  private final Map<String, Allowance> allowances = new HashMap<>();
  private final Map<String, Map<String, Repeats>> warnings = new TreeMap<>();

  private static final class Repeats {
    long count;
    long lastAt;
  }

  public Notices(LongSupplier clock, Consumer<Notice> sink, Counters counters) {
    this.clock = clock;
    this.sink = sink;
    this.counters = counters;
  }

  /** For the event stream only. Kinds are fixed names, such as "routes-changed". */
  public void detail(String kind, String text) {
    pass(Notice.Level.DETAIL, kind, text, 100 * Nanos.MILLISECOND);
  }

  public void info(String kind, String text) {
    pass(Notice.Level.INFO, kind, text, Nanos.SECOND);
  }

  /** Something for the operator to mend. It is logged again only after ten quiet minutes. */
  public void warn(String kind, String causeAndCure) {
    long now = clock.getAsLong();
    Map<String, Repeats> known = warnings.computeIfAbsent(kind, absent -> new LinkedHashMap<>());
    known.values().removeIf(repeats -> now - repeats.lastAt > WARNING_MEMORY);
    String text = clean(causeAndCure);
    Repeats repeats = known.get(text);
    if (repeats == null) {
      if (known.size() == MAX_WARNINGS_OF_A_KIND) {
        counters.count("notices.suppressed");
        return;
      }
      repeats = new Repeats();
      known.put(text, repeats);
      sink.accept(new Notice(Notice.Level.WARNING, kind, text));
    }
    repeats.count++;
    repeats.lastAt = now;
  }

  /** Lists the warnings of the last ten minutes. */
  public void listWarnings(List<Row> rows) {
    long now = clock.getAsLong();
    warnings.forEach(
        (kind, known) ->
            known.forEach(
                (text, repeats) -> {
                  if (now - repeats.lastAt <= WARNING_MEMORY) {
                    rows.add(
                        new Row()
                            .put("kind", kind)
                            .put("count", repeats.count)
                            .seconds("age", now - repeats.lastAt)
                            .put("text", text));
                  }
                }));
  }

  private void pass(Notice.Level level, String kind, String text, long periodNanos) {
    Allowance allowance = allowances.computeIfAbsent(kind, absent -> new Allowance(30));
    if (allowance.take(clock.getAsLong(), periodNanos)) {
      sink.accept(new Notice(level, kind, clean(text)));
    } else {
      counters.count("notices.suppressed");
    }
  }

  private static String clean(String text) {
    return Printable.of(text.length() > MAX_TEXT ? text.substring(0, MAX_TEXT) + "..." : text);
  }
}
