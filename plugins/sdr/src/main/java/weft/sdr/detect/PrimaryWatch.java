package weft.sdr.detect;

import weft.sdr.sweep.Band;

/**
 * Decides whether a primary user is active in one band that a radio's channel shares.
 *
 * <p>Packets come in bursts and a broadcast does not, so energy must fill the configured share of a
 * window. Only half that share keeps the alarm up: enough to ride out fading, while the hellos of a
 * neighbour that has no sensor cannot keep this radio silent for ever.
 */
final class PrimaryWatch {
  private static final int MIN_SWEEPS = 3;
  private static final long ECHO_NANOS = 500_000_000L;
  private static final int ECHOES_TO_SUSPECT = 3;

  private final Band band;
  private final Criteria.Primary rule;
  private final Occupancy occupancy;
  private boolean active;
  private boolean everActive;
  private long raisedNanos;
  private long heardNanos;
  private int echoes;

  PrimaryWatch(Band band, Criteria criteria) {
    this.band = band;
    this.rule = criteria.primary();
    this.occupancy = new Occupancy(criteria, rule.window(), MIN_SWEEPS);
  }

  Band band() {
    return band;
  }

  void add(double excessDb, long nowNanos) {
    occupancy.add(excessDb, nowNanos);
    boolean judged = occupancy.full() || rule.duty() == 0;
    if (judged && occupancy.present() && occupancy.duty() >= rule.duty() / (active ? 2 : 1)) {
      raisedNanos = active ? raisedNanos : nowNanos;
      heardNanos = nowNanos;
      active = true;
      everActive = true;
    } else if (active && nowNanos - heardNanos >= rule.hold().toNanos()) {
      active = false;
      echoes = heardNanos - raisedNanos < ECHO_NANOS ? echoes + 1 : 0;
    }
  }

  boolean active() {
    return active;
  }

  /** Whether a primary user was heard lately enough for this to be its region. */
  boolean region(long nowNanos) {
    return active || (everActive && nowNanos - heardNanos < rule.region().toNanos());
  }

  /** Whether the energy keeps ending just as the radio falls silent, as the mesh's own would. */
  boolean hearsItself() {
    return rule.duty() > 0 && echoes >= ECHOES_TO_SUSPECT;
  }
}
