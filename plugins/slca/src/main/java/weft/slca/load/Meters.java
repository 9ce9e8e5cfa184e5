package weft.slca.load;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.Flow;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.TrafficSample;
import weft.core.mode.Forwarding;
import weft.core.net.Prefix;
import weft.core.time.Nanos;

/**
 * Chooses what the kernel meters, and splits each second's bytes among reservations and
 * destinations. Where there are more prefixes than meters, the meters that see nothing move on for
 * as long as a link carries traffic that none of them explains.
 */
public final class Meters {
  private final Map<Flow, Integer> numbers = new HashMap<>();
  private int nextNumber = 1;
  private int limit;
  private List<Outflow> reserved = List.of();
  private NavigableMap<Prefix, Outflow> routes = new TreeMap<>();
  private Set<Prefix> metered = new HashSet<>();
  private @Nullable Prefix lastChosen;
  private @Nullable TrafficSample previous;
  private long previousAt;

  /**
   * What was sent in about the last second.
   *
   * @param rates in bit/s; a flow that could not be measured is missing
   * @param moved whether the meters should be installed anew
   */
  public record Reading(Map<Outflow, Long> rates, boolean moved) {}

  /**
   * Asks for the meters.
   *
   * @param legs the reserved flows, each before those that cover it
   * @param maxPrefixes how many of the destinations to meter
   */
  public void install(
      List<Outflow> legs,
      NavigableMap<Prefix, Outflow> destinations,
      int maxPrefixes,
      Forwarding forwarding) {
    reserved = legs;
    routes = destinations;
    limit = maxPrefixes;
    metered.retainAll(routes.keySet());
    if (metered.size() > limit) {
      metered.clear();
    }
    fill();
    Set<Flow> wanted = new LinkedHashSet<>();
    outflows().forEach(outflow -> wanted.add(outflow.flow()));
    numbers.keySet().retainAll(wanted);
    for (Flow flow : wanted) {
      forwarding.meter(numbers.computeIfAbsent(flow, absent -> nextNumber++), flow);
    }
  }

  /** Takes a sample, and gives a reading once a second. */
  public Optional<Reading> read(TrafficSample sample, long now) {
    TrafficSample before = previous;
    long spanNanos = now - previousAt;
    if (before != null && spanNanos < 900 * Nanos.MILLISECOND) {
      return Optional.empty();
    }
    previous = sample;
    previousAt = now;
    return before == null
        ? Optional.empty()
        : Optional.of(split(new Window(before, sample, spanNanos)));
  }

  private Reading split(Window window) {
    Map<Outflow, Long> rates = new LinkedHashMap<>();
    Map<Flow, Long> moving = new HashMap<>();
    Map<NextHop, Long> unexplained = new HashMap<>();
    boolean complete = true;
    for (Outflow outflow : outflows()) {
      Long counted = window.meterBps(numbers.get(outflow.flow()));
      complete &= counted != null;
      if (counted == null || hidesAnother(outflow, rates)) {
        continue;
      }
      long own = counted;
      for (Map.Entry<Flow, Long> inner : moving.entrySet()) {
        own -= Outflow.covers(outflow.flow(), inner.getKey()) ? inner.getValue() : 0;
      }
      long onLink = unexplained.computeIfAbsent(outflow.hop(), window::nextHopBps);
      // A default route's meter also counts what leaves the mesh here, which no link carries.
      own = Math.max(0, outflow.reservation() == null ? Math.min(own, onLink) : own);
      unexplained.put(outflow.hop(), onLink - own);
      rates.put(outflow, own);
      if (own > 0) {
        moving.put(outflow.flow(), own);
      }
    }
    boolean search =
        complete
            && !metered.isEmpty()
            && routes.values().stream()
                .anyMatch(
                    route ->
                        !metered.contains(route.flow().to())
                            && Damper.matters(
                                unexplained.computeIfAbsent(route.hop(), window::nextHopBps),
                                route.linkRateBps()));
    return new Reading(rates, search && moveOn(rates));
  }

  /** Whether its meter also counts a longer prefix on the same link that has no reading. */
  private boolean hidesAnother(Outflow outer, Map<Outflow, Long> rates) {
    Prefix prefix = outer.flow().to();
    return outer.reservation() == null
        && routes.tailMap(prefix, false).values().stream()
            .takeWhile(inner -> prefix.contains(inner.flow().to()))
            .anyMatch(inner -> inner.exit().equals(outer.exit()) && !rates.containsKey(inner));
  }

  private boolean moveOn(Map<Outflow, Long> rates) {
    Set<Prefix> before = metered;
    metered = new HashSet<>();
    rates.forEach(
        (outflow, rate) -> {
          if (outflow.reservation() == null && Damper.matters(2 * rate, outflow.linkRateBps())) {
            metered.add(outflow.flow().to());
          }
        });
    fill();
    return !metered.equals(before);
  }

  /** Gives the free meters to the next prefixes in turn. */
  private void fill() {
    while (metered.size() < Math.min(limit, routes.size())) {
      Prefix next = lastChosen == null ? null : routes.higherKey(lastChosen);
      lastChosen = next == null ? routes.firstKey() : next;
      metered.add(lastChosen);
    }
  }

  /** What is metered, each flow before those that cover it. */
  private List<Outflow> outflows() {
    List<Outflow> outflows = new ArrayList<>(reserved);
    metered.stream().sorted(Comparator.reverseOrder()).map(routes::get).forEach(outflows::add);
    return outflows;
  }

  private record Window(TrafficSample start, TrafficSample end, long nanos) {
    /** Null unless the meter ran throughout. */
    @Nullable Long meterBps(@Nullable Integer number) {
      Long first = number == null ? null : start.meters().get(number);
      Long last = number == null ? null : end.meters().get(number);
      return first == null || last == null || last < first ? null : bps(last - first);
    }

    long nextHopBps(NextHop hop) {
      return bps(Math.max(0, total(end, hop) - total(start, hop)));
    }

    private static long total(TrafficSample sample, NextHop hop) {
      Map<NextHop, Long> totals = sample.nextHops();
      return totals == null ? 0 : totals.getOrDefault(hop, 0L);
    }

    private long bps(long bytes) {
      return (long) Math.ceil(8e9 * bytes / nanos);
    }
  }
}
