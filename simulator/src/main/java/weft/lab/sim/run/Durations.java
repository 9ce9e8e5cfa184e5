package weft.lab.sim.run;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.report.Row;

/** The distribution of some times, in nanoseconds. */
public record Durations(List<Long> nanos) {
  /** The least that this share of them does not exceed; null if there are none. */
  public @Nullable Long percentile(int percent) {
    return nanos.stream()
        .sorted()
        .skip(Math.max(0, (nanos.size() * (long) percent + 99) / 100 - 1))
        .findFirst()
        .orElse(null);
  }

  /** Adds the median, two percentiles and the longest. */
  public void describe(Row row) {
    row.millis("median", millis(50))
        .millis("p90", millis(90))
        .millis("p99", millis(99))
        .millis("longest", millis(100));
  }

  private @Nullable Double millis(int percent) {
    Long found = percentile(percent);
    return found == null ? null : found / 1e6;
  }
}
