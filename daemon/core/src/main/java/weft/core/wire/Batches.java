package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;

/** Splits lists to fit packets. */
public final class Batches {
  private Batches() {}

  /** Runs of items, in order, each of at most {@code limit} bytes unless it is a single item. */
  public static <T> List<List<T>> of(List<T> items, ToIntFunction<T> size, int limit) {
    List<List<T>> batches = new ArrayList<>();
    int start = 0;
    int used = 0;
    for (int i = 0; i < items.size(); i++) {
      int next = size.applyAsInt(items.get(i));
      if (used + next > limit && i > start) {
        batches.add(items.subList(start, i));
        start = i;
        used = 0;
      }
      used += next;
    }
    if (start < items.size()) {
      batches.add(items.subList(start, items.size()));
    }
    return batches;
  }
}
