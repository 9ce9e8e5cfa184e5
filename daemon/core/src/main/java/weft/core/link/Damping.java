package weft.core.link;

import weft.core.net.LinkMetrics;
import weft.core.net.Radio;

/** Keeps an advertised value until the measurement has moved far enough from it to matter. */
final class Damping {
  private static final double ETX_STEP = 0.2;
  private static final double RATE_STEP = 0.15;
  private static final double RTT_STEP = 0.3;
  private static final int RTT_FLOOR_MICROS = 2000;
  private static final double LOAD_STEP = 0.1;
  private static final int BUSY_STEP_PERCENT = 10;

  private Damping() {}

  /** {@code exactRate} lets any change of the rate through. */
  static LinkMetrics follow(LinkMetrics told, LinkMetrics measured, boolean exactRate) {
    boolean healed = measured.lq() == 255 && measured.nlq() == 255;
    LinkMetrics loss = healed || apart(told.etx(), measured.etx(), ETX_STEP) ? measured : told;
    boolean rateMoved = exactRate || apart(told.rateBps(), measured.rateBps(), RATE_STEP);
    boolean rttMoved =
        apart(told.rttMicros(), measured.rttMicros(), RTT_STEP)
            && (told.rttMicros() == 0
                || Math.abs(told.rttMicros() - measured.rttMicros()) > RTT_FLOOR_MICROS);
    double loadStep = LOAD_STEP * measured.effectiveRateBps();
    long load = measured.loadBps() < loadStep / 4 ? 0 : measured.loadBps();
    boolean loadMoved = load == 0 || Math.abs(told.loadBps() - load) > loadStep;
    return new LinkMetrics(
        loss.lq(),
        loss.nlq(),
        measured.costPercent(),
        rateMoved ? measured.rateBps() : told.rateBps(),
        rttMoved ? measured.rttMicros() : told.rttMicros(),
        loadMoved ? load : told.loadBps());
  }

  static int followBusy(int toldPercent, int measuredPercent) {
    boolean known = toldPercent != Radio.UNKNOWN && measuredPercent != Radio.UNKNOWN;
    return known && Math.abs(toldPercent - measuredPercent) < BUSY_STEP_PERCENT
        ? toldPercent
        : measuredPercent;
  }

  private static boolean apart(long a, long b, double step) {
    return Math.max(a, b) > Math.min(a, b) * (1 + step);
  }
}
