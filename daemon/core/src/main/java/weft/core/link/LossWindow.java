package weft.core.link;

/**
 * The share of a neighbour's packets that arrive, from the gaps in their numbers. The window is
 * long for a steady figure, and is cut short when its newest part plainly differs from the rest.
 */
final class LossWindow {
  private static final int LONG = 128;
  private static final int SHORT = 16;

  /** A larger step means a restart, as it does to olsrd. */
  private static final int MAX_STEP = 256;

  // A set bit is a lost packet; bit 0 of `recent` is the newest.
  private long recent;
  private long older;
  private int length;
  private int lastSequence = -1;

  void received(int sequence) {
    int step = lastSequence < 0 ? 1 : (sequence - lastSequence) & 0xFFFF;
    if (step == 0 || step > 0x10000 - SHORT) {
      // Late, so not lost after all.
      recent &= ~(1L << (-step & 0xFFFF));
      return;
    }
    lastSequence = sequence;
    for (int lost = step > MAX_STEP ? 0 : step - 1; lost >= 0; lost--) {
      older = older << 1 | recent >>> 63;
      recent = recent << 1 | (lost > 0 ? 1 : 0);
      length = Math.min(LONG, length + 1);
    }
    if (shifted()) {
      recent &= (1L << SHORT) - 1;
      older = 0;
      length = SHORT;
    }
  }

  /** The next packet's number says nothing about loss: the link or the neighbour was away. */
  void resynchronize() {
    lastSequence = -1;
  }

  /** 255 for no loss. */
  int quality() {
    return length == 0 ? 0 : (255 * (length - lost()) + length / 2) / length;
  }

  /** The loss, judged the more warily the fewer packets have been seen. */
  double waryLoss() {
    return (lost() + 1.0) / (length + 2);
  }

  private int lost() {
    return Long.bitCount(recent) + Long.bitCount(older);
  }

  /** A two-proportion test at 3.5 standard deviations, for a difference of at least a quarter. */
  private boolean shifted() {
    if (length < 2 * SHORT) {
      return false;
    }
    int lately = Long.bitCount(recent & ((1L << SHORT) - 1));
    double difference = (double) lately / SHORT - (double) (lost() - lately) / (length - SHORT);
    double pooled = (double) lost() / length;
    double variance = pooled * (1 - pooled) * (1.0 / SHORT + 1.0 / (length - SHORT));
    return Math.abs(difference) >= 0.25 && difference * difference > 3.5 * 3.5 * variance;
  }
}
