package weft.core.link;

/**
 * The share of a neighbour's packets that arrive, from the gaps in their numbers (RFC 7779, 9.3).
 *
 * <p>While data flows, broadcasts also collide with senders that their own sender cannot hear. That
 * loss would follow the traffic to any other link. So the figure is the one from quiet times, for
 * as long as collisions can explain what has been seen since.
 */
final class Loss {
  /** A larger step means a restart, as it does to olsrd. */
  private static final int MAX_STEP = 256;

  /** Twice the loss that saturating TCP causes in the lab's 802.11 block scene. */
  private static final double MOST_COLLISIONS = 1.0 / 3;

  private final LossWindow all = new LossWindow();
  private final LossWindow quiet = new LossWindow();
  private int lastSequence = -1;

  /** {@code loaded} tells whether data has filled the air since the last packet. */
  void received(int sequence, boolean loaded) {
    int step = lastSequence < 0 ? 1 : (char) (sequence - lastSequence);
    int lateBy = (char) -step;
    if (lateBy >= LossWindow.SHORT) {
      lastSequence = sequence;
    }
    for (LossWindow window : loaded ? new LossWindow[] {all} : new LossWindow[] {all, quiet}) {
      if (lateBy < LossWindow.SHORT) {
        window.found(lateBy);
      } else {
        window.received(step > MAX_STEP ? 0 : step - 1);
      }
    }
  }

  /** The next packet's number says nothing about loss: the link or the neighbour was away. */
  void resynchronize() {
    lastSequence = -1;
  }

  boolean settled() {
    return all.length() >= LossWindow.SHORT;
  }

  /** From 0 to 1. */
  double delivery() {
    double seen = all.delivery();
    return quiet.length() < LossWindow.SHORT
        ? seen
        : Math.max(seen, Math.min(quiet.delivery(), seen / (1 - MOST_COLLISIONS)));
  }

  /** The chance that the next packet is lost, for any cause, by Laplace's rule of succession. */
  double chance() {
    return (all.lost() + 1.0) / (all.length() + 2);
  }
}
