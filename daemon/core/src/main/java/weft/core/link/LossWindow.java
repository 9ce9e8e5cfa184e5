package weft.core.link;

/**
 * The fates of the last 128 packets. The window is long for a steady figure, and is cut short when
 * its newest part plainly differs from the rest.
 */
final class LossWindow {
  /** As many as babeld keeps. */
  static final int SHORT = 16;

  private static final int LONG = 2 * Long.SIZE;
  private static final long NEWEST = (1L << SHORT) - 1;

  /** Standard deviations: a steady link passes for a changed one once in 2,000 packets. */
  private static final double SIGNIFICANCE = 3.5;

  /** A single burst of a few losses on a clean link is significant, but is no change. */
  private static final double LEAST_SHIFT = 0.25;

  // A set bit is a lost packet; bit 0 of `recent` is the newest.
  private long recent;
  private long older;
  private int length;

  void received(int lostBefore) {
    for (int lost = lostBefore; lost >= 0; lost--) {
      older = older << 1 | recent >>> (Long.SIZE - 1);
      recent = recent << 1 | (lost > 0 ? 1 : 0);
      length = Math.min(LONG, length + 1);
    }
    if (shifted()) {
      recent &= NEWEST;
      older = 0;
      length = SHORT;
    }
  }

  /** A packet so many places back was late, and not lost after all. */
  void found(int age) {
    recent &= ~(1L << age);
  }

  int length() {
    return length;
  }

  int lost() {
    return Long.bitCount(recent) + Long.bitCount(older);
  }

  double delivery() {
    return (double) (length - lost()) / Math.max(1, length);
  }

  /** A two-proportion z-test. */
  private boolean shifted() {
    if (length < 2 * SHORT) {
      return false;
    }
    int lately = Long.bitCount(recent & NEWEST);
    double difference = (double) lately / SHORT - (double) (lost() - lately) / (length - SHORT);
    double variance = delivery() * (1 - delivery()) * (1.0 / SHORT + 1.0 / (length - SHORT));
    return Math.abs(difference) >= Math.max(LEAST_SHIFT, SIGNIFICANCE * Math.sqrt(variance));
  }
}
