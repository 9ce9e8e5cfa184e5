package weft.core.link;

import weft.core.config.RouterSettings;
import weft.core.mode.Traits.Measure;
import weft.core.net.LinkMetrics;
import weft.core.net.Radio;
import weft.core.wire.Layout;
import weft.core.wire.Quality;

/** What the mesh is told of a figure: it stands until the measurement has moved far enough. */
final class Advertised {
  /** Rates are advertised in kbit/s. */
  static final int RATE_UNIT_BPS = 1000;

  /** A link comes up with more than the least quality, so that one on the edge does not flap. */
  static final int GOOD_ENOUGH = Quality.MIN_USABLE + 7;

  /** Twice the standard error of an ETX near 2 that comes from 128 packets each way. */
  private static final double ETX_STEP = 0.2;

  /** Less than the step between two 802.11 rates, and more than a train's error. */
  private static final double RATE_STEP = 0.15;

  /** Delay is the noisiest figure, and under a few milliseconds it is the hosts' own. */
  private static final double RTT_STEP = 0.3;

  private static final int RTT_FLOOR_MICROS = 2000;

  /** Load and busy time are told in tenths of what the link or the channel holds. */
  private static final int SHARE_STEP_PERCENT = 10;

  private Advertised() {}

  /** Only the figures that the settings ask for. */
  static LinkMetrics needed(LinkMetrics all, long rateBps, RouterSettings settings) {
    return new LinkMetrics(
        all.lq(),
        all.nlq(),
        all.costPercent(),
        settings.measures(Measure.RATE) ? rateBps / RATE_UNIT_BPS * RATE_UNIT_BPS : 0,
        settings.measures(Measure.RTT) ? all.rttMicros() : 0,
        settings.measures(Measure.LOAD) ? all.loadBps() / RATE_UNIT_BPS * RATE_UNIT_BPS : 0);
  }

  /** olsrd knows no cost factor, so it is told one as loss, as far as the two bytes allow. */
  static Quality quality(LinkMetrics link, Layout layout, boolean wired, boolean farEndWired) {
    int lq = Math.max(Math.min(GOOD_ENOUGH, link.lq()), link.lq() * 100 / link.costPercent());
    int product = link.lq() * link.nlq() * 100 / link.costPercent();
    int nlq = Math.min(link.nlq(), Math.max(Quality.MIN_USABLE + 1, product / Math.max(1, lq)));
    return new Quality(layout, layout.encode(lq, wired), layout.encode(nlq, farEndWired));
  }

  /** {@code exactRate} lets any change of the rate through. */
  static LinkMetrics follow(LinkMetrics told, LinkMetrics measured, boolean exactRate) {
    boolean healed = measured.lq() == 255 && measured.nlq() == 255;
    LinkMetrics loss = healed || apart(told.etx(), measured.etx(), ETX_STEP) ? measured : told;
    boolean rateMoved = exactRate || apart(told.rateBps(), measured.rateBps(), RATE_STEP);
    boolean rttMoved =
        apart(told.rttMicros(), measured.rttMicros(), RTT_STEP)
            && (told.rttMicros() == 0
                || Math.abs(told.rttMicros() - measured.rttMicros()) > RTT_FLOOR_MICROS);
    long loadStep = measured.effectiveRateBps() * SHARE_STEP_PERCENT / 100;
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
    return known && Math.abs(toldPercent - measuredPercent) < SHARE_STEP_PERCENT
        ? toldPercent
        : measuredPercent;
  }

  private static boolean apart(long a, long b, double step) {
    return Math.max(a, b) > Math.min(a, b) * (1 + step);
  }
}
