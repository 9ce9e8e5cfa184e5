package weft.lab.sim.traffic;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** What became of one flow's packets. */
public final class Tally {
  private static final int MAX_BINS = 120;

  private final long startNanos;
  private final long lengthNanos;
  private final long[] bins;
  private long sent;
  private long arrived;
  private long hops;
  private double delayNanos;
  private double jitterNanos;
  private long lastDelay;

  /** Throughput counts what arrives in this span; loss and delay count later arrivals too. */
  public Tally(long startNanos, Duration length) {
    this.startNanos = startNanos;
    this.lengthNanos = length.toNanos();
    this.bins = new long[(int) Math.min(MAX_BINS, length.toSeconds())];
  }

  long startNanos() {
    return startNanos;
  }

  long endNanos() {
    return startNanos + lengthNanos;
  }

  void countSent() {
    sent++;
  }

  void countArrived(int payloadBytes, long sentAt, long now, int hopCount) {
    long delay = now - sentAt;
    jitterNanos += arrived++ == 0 ? 0 : Math.abs(delay - lastDelay);
    lastDelay = delay;
    delayNanos += (double) delay;
    hops += hopCount;
    if (now < endNanos()) {
      bins[(int) ((now - startNanos) * bins.length / lengthNanos)] += payloadBytes;
    }
  }

  /** The payload of some flows together in Mbit/s, in equal parts of the span. */
  public static double[] timeline(List<Tally> flows) {
    double[] mbit = new double[flows.isEmpty() ? 0 : flows.get(0).bins.length];
    for (Tally flow : flows) {
      Arrays.setAll(mbit, bin -> mbit[bin] + flow.bins[bin] * 8e3 * mbit.length / flow.lengthNanos);
    }
    return mbit;
  }

  public static double mbit(List<Tally> flows) {
    return Arrays.stream(timeline(flows)).average().orElse(Double.NaN);
  }

  /** The share of packets that never arrived. This and the following are NaN without packets. */
  public static double loss(List<Tally> flows) {
    return 1 - sum(flows, flow -> flow.arrived) / sum(flows, flow -> flow.sent);
  }

  public static double delayMillis(List<Tally> flows) {
    return sum(flows, flow -> flow.delayNanos) / sum(flows, flow -> flow.arrived) / 1e6;
  }

  /** The mean difference in delay between a flow's successive arrivals. */
  public static double jitterMillis(List<Tally> flows) {
    return sum(flows, flow -> flow.jitterNanos)
        / sum(flows, flow -> Math.max(0, flow.arrived - 1))
        / 1e6;
  }

  public static double hops(List<Tally> flows) {
    return sum(flows, flow -> flow.hops) / sum(flows, flow -> flow.arrived);
  }

  private static double sum(List<Tally> flows, ToDoubleFunction<Tally> figure) {
    return flows.stream().mapToDouble(figure).sum();
  }
}
