package weft.samer.choice;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.TrafficSample;
import weft.core.time.Nanos;

/** What this node itself sends and receives, from the forwarding plane's counts. */
public final class OwnTraffic {
  /** A next hop is in use for this long after its last packet. */
  private static final long IN_USE_NANOS = 3 * Nanos.SECOND;

  /** Samples that queued up behind a stall say nothing of rates. */
  private static final long SHORTEST_SPAN_NANOS = 100 * Nanos.MILLISECOND;

  /** Without counts by next hop, an interface that sends more than this carries flows. */
  private static final long CHATTER_BPS = 50_000;

  private final Map<String, Rates> rates = new HashMap<>();
  private final Map<NextHop, Long> hopUsedAt = new HashMap<>();
  private final Map<String, Long> interfaceUsedAt = new HashMap<>();
  private @Nullable TrafficSample last;
  private long lastAt;

  private record Rates(long receivedBps, long sentBps) {}

  /** Takes the next sample. */
  public void count(long now, TrafficSample sample) {
    TrafficSample before = last;
    long span = now - lastAt;
    if (before != null && span < SHORTEST_SPAN_NANOS) {
      return;
    }
    last = sample;
    lastAt = now;
    if (before == null) {
      return;
    }
    rates.clear();
    Map<NextHop, Long> hops = sample.nextHops();
    sample
        .interfaces()
        .forEach(
            (name, totals) -> {
              TrafficSample.Totals old = before.interfaces().getOrDefault(name, totals);
              long sentBps = bps(totals.sent() - old.sent(), span);
              rates.put(name, new Rates(bps(totals.received() - old.received(), span), sentBps));
              if (hops == null && sentBps > CHATTER_BPS) {
                interfaceUsedAt.put(name, now);
              }
            });
    Map<NextHop, Long> oldHops = before.nextHops();
    if (hops != null && oldHops != null) {
      hops.forEach(
          (hop, bytes) -> {
            if (bytes > 0 && !bytes.equals(oldHops.get(hop))) {
              hopUsedAt.put(hop, now);
            }
          });
    }
    hopUsedAt.values().removeIf(at -> now - at > IN_USE_NANOS);
    interfaceUsedAt.values().removeIf(at -> now - at > IN_USE_NANOS);
  }

  private static long bps(long bytes, long spanNanos) {
    return (long) (8e9 * (double) Math.max(0, bytes) / (double) spanNanos);
  }

  /** The share of a rate that this node's traffic takes; both directions share the air. */
  int percent(String interfaceName, long rateBps, boolean wireless) {
    Rates own = rates.get(interfaceName);
    long bps = own == null ? 0 : own.sentBps() + (wireless ? own.receivedBps() : 0);
    return (int) Math.min(100, 100.0 * (double) bps / (double) rateBps);
  }

  /** Whether packets were lately handed to a next hop of weight 1. */
  boolean uses(NextHop hop) {
    return hopUsedAt.containsKey(hop) || interfaceUsedAt.containsKey(hop.interfaceName());
  }
}
