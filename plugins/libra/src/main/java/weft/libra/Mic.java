package weft.libra;

import java.util.Arrays;
import java.util.SplittableRandom;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.net.Address;
import weft.core.net.Radio;

/**
 * The parts of MIC (equation 9) on one graph. Costs are MIC / α, in nanoseconds: IRU stays as it is
 * and the weights are multiplied by N × min ETT, so that no link's cost is rounded.
 *
 * <p>Two hops that must take turns lose time in proportion to their own ETT, not to that of the
 * mesh's fastest link. So on a link whose IRU exceeds N × min ETT, w2 and w4 are multiplied by that
 * IRU instead. The difference is the link's <i>surcharge</i>.
 */
final class Mic {
  /** In place of a port, for a hop that does not exist or whose channel does not matter. */
  static final int NO_PORT = -1;

  // With these bounds no sum over a path overflows, whatever is advertised.
  private static final long MAX_IRU_NANOS = 10_000_000_000_000L;
  private static final long MAX_UNIT_NANOS = MAX_IRU_NANOS / 100;

  private final Ports ports;
  private final Bands bands;
  private final Weights weights;
  private final int[] interferers;
  private final long[] iru;
  private final long[] tieBreaks;
  private final int[] hardware;
  private final long[] mostExcess;
  private final long minEttNanos;
  private final long unit;
  private final long w1;
  private final long w2;
  private final long w3;
  private final long w4;

  Mic(Graph graph, Weights weights) {
    this.weights = weights;
    ports = new Ports(graph);
    bands = new Bands(ports);
    interferers = Interference.count(ports, bands);
    iru = new long[ports.arcCount()];
    tieBreaks = new long[iru.length];
    long leastOnAir = Long.MAX_VALUE;
    long least = MAX_IRU_NANOS;
    for (int arc = 0; arc < iru.length; arc++) {
      long ett = Math.min(MAX_IRU_NANOS, ports.arc(arc).balanced().ettNanos());
      // Equation 6. A wire disturbs nobody, and costs its own time.
      iru[arc] = Math.min(MAX_IRU_NANOS, ett * Math.max(1, interferers[arc]));
      tieBreaks[arc] = tieBreak(graph, ports.arc(arc));
      least = Math.min(least, ett);
      leastOnAir = interferers[arc] > 0 ? Math.min(leastOnAir, ett) : leastOnAir;
    }
    // Equation 10, over radio links: one gigabit cable would make every weight negligible.
    minEttNanos = leastOnAir == Long.MAX_VALUE ? least : leastOnAir;
    unit = Math.min(MAX_UNIT_NANOS, graph.size() * minEttNanos);
    w1 = weights.w1() * unit / Weights.ONE;
    w2 = weights.w2() * unit / Weights.ONE;
    w3 = weights.w3() * unit / Weights.ONE;
    w4 = weights.w4() * unit / Weights.ONE;
    hardware = new int[ports.count()];
    for (int port = 0; port < hardware.length; port++) {
      hardware[port] = ports.radio(port).hardware();
    }
    mostExcess = new long[ports.count()];
    for (int arc = 0; arc < iru.length; arc++) {
      mostExcess[ports.source(arc)] = Math.max(mostExcess[ports.source(arc)], excess(arc));
    }
  }

  /**
   * Under a microsecond, and the same both ways. Of two equal paths both ends then choose the same
   * one, so that TCP's acknowledgements do not cross to the channel of the data's next hop.
   */
  private static long tieBreak(Graph graph, Arc arc) {
    long ends =
        end(graph.vertex(arc.from()).id(), arc.fromRadio())
            + end(graph.vertex(arc.to()).id(), arc.toRadio());
    return arc.wireless() ? new SplittableRandom(ends).nextLong() >>> 56 : 0;
  }

  private static long end(Address node, Radio radio) {
    return node.low() << Character.SIZE | radio.id();
  }

  Ports ports() {
    return ports;
  }

  Bands bands() {
    return bands;
  }

  long w3() {
    return w3;
  }

  long minEttNanos() {
    return minEttNanos;
  }

  /** |N_i(c) ∪ N_j(c)|. */
  int interferers(int arc) {
    return interferers[arc];
  }

  /** What the search charges for an arc. */
  long weight(int arc) {
    return iru[arc] + tieBreaks[arc];
  }

  long iru(int arc) {
    return iru[arc];
  }

  /**
   * Equation 13, which is equation 11 where no radio is shared and equation 7 without {@code
   * before}. All three are ports of the relay.
   *
   * @param before the port on the channel of the hop before the last, or {@link #NO_PORT}
   * @param in {@link #NO_PORT} at the source
   */
  long csc(int before, int in, int out) {
    if (in == NO_PORT || !ports.wireless(in) || !ports.wireless(out)) {
      return 0;
    }
    boolean reused = before != NO_PORT && bands.overlap(before, out);
    if (bands.overlap(in, out)) {
      return reused ? w2 + w3 : w2;
    }
    return (reused ? w3 : w1) + (hardware[in] == hardware[out] ? w4 : 0);
  }

  /** The weight, w2 or w4, for a relay that cannot send while it receives; else 0. */
  long turnTaking(int in, int out) {
    if (in == NO_PORT || !ports.wireless(in) || !ports.wireless(out)) {
      return 0;
    } else if (bands.overlap(in, out)) {
      return weights.w2();
    }
    return hardware[in] == hardware[out] ? weights.w4() : 0;
  }

  /** What a relay with this weight of {@link #turnTaking} pays on an arc besides {@link #csc}. */
  long surcharge(long weight, int arc) {
    return weight * excess(arc) / Weights.ONE;
  }

  /** The highest surcharge on any arc that leaves a port. */
  long mostSurcharge(long weight, int out) {
    return weight * mostExcess[out] / Weights.ONE;
  }

  private long excess(int arc) {
    return Math.max(0, Math.min(MAX_UNIT_NANOS, iru[arc]) - unit);
  }

  /** The most that a packet can save by leaving a relay and coming back on another port. */
  long mostDodged(boolean twoHop) {
    long excess = Arrays.stream(mostExcess).max().orElse(0);
    long surcharge = Math.max(weights.w2(), weights.w4()) * excess / Weights.ONE;
    return Math.max(w2, w1 + w4) + surcharge + (twoHop ? 2 * w3 : 0);
  }

  /** A cost on the paper's scale. */
  double scaled(long cost) {
    return (double) cost / unit;
  }
}
