package weft.lab.bench;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import weft.lab.topology.Topology;

/**
 * How thoroughly a run measures.
 *
 * @param settle the time between convergence and the idle window
 * @param cuts how many outages give a median
 * @param fed the large mesh that runs, or that a single daemon is told about
 * @param length how long a scene on 802.11 runs; null for its own length
 * @param seed of a scene on 802.11
 */
record Method(
    Duration settle,
    Duration window,
    int cuts,
    Duration soak,
    Topology fed,
    @Nullable Duration length,
    int seed) {
  /** The longest that any daemon gets to converge or to heal. */
  static final Duration PATIENCE = Duration.ofMinutes(3);

  Method onWifi(Duration wifiSettle, int wifiSeed) {
    return new Method(wifiSettle, window, cuts, soak, fed, length, wifiSeed);
  }

  static double seconds(Duration time) {
    return time.toNanos() / 1e9;
  }
}
