package weft.slca.load;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.Flow;
import weft.core.net.Prefix;
import weft.slca.bulletin.Bulletin;
import weft.slca.bulletin.Demand;
import weft.slca.bulletin.Exit;
import weft.slca.reservation.Reservation;

/** The damped load that this node advertises: all that it sends which no reservation covers. */
public final class Loads {
  private final Map<Stream, Damper> dampers = new LinkedHashMap<>();
  private Map<Flow, Long> meansBps = Map.of();
  private List<Bulletin.Load> advertised = List.of();

  /** The traffic to one destination on one link; without one, the reserved flows' excess. */
  private record Stream(Exit exit, @Nullable Prefix destination) {}

  public List<Bulletin.Load> advertised() {
    return advertised;
  }

  /** Takes one second's rates, and tells whether there is something new to advertise. */
  public boolean update(
      Map<Outflow, Long> rates, Demand demand, int maxPercent, long now, long holdNanos) {
    Map<Stream, Long> sent = new HashMap<>();
    Map<Flow, Long> earlierMeans = meansBps;
    meansBps = new HashMap<>();
    rates.forEach(
        (outflow, rate) -> {
          Reservation reservation = outflow.reservation();
          long unreserved =
              reservation == null
                  ? rate
                  : excess(outflow.flow(), reservation.rateBps(), rate, earlierMeans);
          if (unreserved > 0) {
            Stream stream =
                new Stream(outflow.exit(), reservation == null ? outflow.flow().to() : null);
            sent.merge(stream, unreserved, Long::sum);
            dampers.computeIfAbsent(stream, absent -> new Damper()).linkRate(outflow.linkRateBps());
          }
        });
    dampers.forEach(
        (stream, damper) -> damper.add(sent.getOrDefault(stream, 0L), maxPercent, now, holdNanos));
    dampers.values().removeIf(Damper::atRest);
    List<Bulletin.Load> before = advertised;
    advertised = dampers.isEmpty() ? List.of() : dated(demand.seniority());
    return !advertised.equals(before);
  }

  /**
   * What a reserved flow sends beyond its rate and an eighth, averaged over some eight seconds. A
   * key frame, or a sender that catches up after a stall, must not move other traffic.
   */
  private long excess(Flow flow, long reservedBps, long sentBps, Map<Flow, Long> earlierMeans) {
    long mean = (7 * earlierMeans.getOrDefault(flow, reservedBps) + sentBps) / 8;
    meansBps.put(flow, mean);
    return mean - reservedBps * 9 / 8;
  }

  /** Traffic keeps the logical time that the mesh has for its destination, or gets the next one. */
  private List<Bulletin.Load> dated(Map<Prefix, Long> seniority) {
    for (Bulletin.Load own : advertised) {
      if (own.destination() != null) {
        seniority.merge(own.destination(), own.since(), Math::min);
      }
    }
    long latest = seniority.values().stream().max(Comparator.naturalOrder()).orElse(0L);
    long next = Math.min(latest + 1, Reservation.END_OF_TIME);
    List<Bulletin.Load> loads = new ArrayList<>();
    dampers.forEach(
        (stream, damper) -> {
          if (damper.levelBps() > 0 && loads.size() < Bulletin.MAX_LOADS) {
            Prefix destination = stream.destination();
            long since = destination == null ? 0 : seniority.getOrDefault(destination, next);
            loads.add(new Bulletin.Load(stream.exit(), destination, since, damper.levelBps()));
          }
        });
    return loads;
  }
}
