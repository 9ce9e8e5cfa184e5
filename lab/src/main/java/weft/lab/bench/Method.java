package weft.lab.bench;

import java.time.Duration;
import weft.lab.topology.Topology;

/**
 * How thoroughly a run measures.
 *
 * @param settle the time between convergence and the idle window
 * @param cuts how many outages give a median
 * @param fed the mesh that a single daemon is told about
 */
record Method(Duration settle, Duration window, int cuts, Duration soak, Topology fed) {
  /** The longest that any daemon gets to converge or to heal. */
  static final Duration PATIENCE = Duration.ofMinutes(3);

  static double seconds(Duration time) {
    return time.toNanos() / 1e9;
  }
}
