package weft.lab.sim.fault;

import java.time.Duration;
import java.util.Collections;
import java.util.Locale;
import weft.core.net.Rate;

/** The truth about two interfaces in range of each other. */
final class Wire {
  final Port a;
  final Port b;
  final Rate rate;
  final Duration delay;
  boolean cutForth;
  boolean cutBack;
  boolean broadcastsOnly;
  int largestPacket = Integer.MAX_VALUE;
  Weather weather = Weather.CLEAR;

  /** What the link loses in the real mesh that it is from. */
  Weather published = Weather.CLEAR;

  /** What chance does to datagrams. */
  record Weather(double lossForth, double lossBack, double duplication, Duration jitter) {
    static final Weather CLEAR = new Weather(0, 0, 0, Duration.ZERO);

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "loss %.2f and %.2f, duplication %.2f, reordering over %d ms",
          lossForth,
          lossBack,
          duplication,
          jitter.toMillis());
    }
  }

  Wire(Port a, Port b, Rate rate, Duration delay) {
    this.a = a;
    this.b = b;
    this.rate = rate;
    this.delay = delay;
  }

  /** Whether two running routers hear and believe each other over it. */
  boolean works() {
    boolean keysFit =
        a.site.keys.equals(b.site.keys) || !Collections.disjoint(a.site.keys, b.site.keys);
    boolean familyFits =
        (a.ipv4 && b.ipv4) || !(a.site.variant.onDemand() || b.site.variant.onDemand());
    return !cutForth && !cutBack && a.works() && b.works() && keysFit && familyFits;
  }

  /** No route passes between on-demand nodes and others, nor on demand through a region. */
  boolean routes() {
    boolean onDemand = a.site.variant.onDemand();
    return works()
        && onDemand == b.site.variant.onDemand()
        && !(onDemand && (a.region || b.region));
  }

  boolean touches(Site site) {
    return a.site.equals(site) || b.site.equals(site);
  }

  Port far(Site near) {
    return a.site.equals(near) ? b : a;
  }

  @Override
  public String toString() {
    return a + " - " + b;
  }
}
