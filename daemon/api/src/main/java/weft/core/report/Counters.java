package weft.core.report;

import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** Running totals by name, such as "packets.malformed". Names never come from the network. */
public final class Counters {
  private final Map<String, AtomicLong> totals = new ConcurrentHashMap<>();

  public void count(String name) {
    add(name, 1);
  }

  public void add(String name, long amount) {
    // computeIfAbsent locks when two names share a bucket, and this runs for every packet.
    AtomicLong total = totals.get(name);
    (total != null ? total : totals.computeIfAbsent(name, absent -> new AtomicLong()))
        .addAndGet(amount);
  }

  /** A sorted copy. Any thread may ask for it. */
  public Map<String, Long> snapshot() {
    Map<String, Long> copy = new TreeMap<>();
    totals.forEach((name, total) -> copy.put(name, total.get()));
    return copy;
  }
}
