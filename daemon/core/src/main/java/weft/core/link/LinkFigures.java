package weft.core.link;

import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.core.net.LinkType;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.wire.Layout;
import weft.core.wire.Quality;
import weft.core.wire.WeftHello;

/** Joins one link's estimators, and what the neighbour reports, into the link's figures. */
final class LinkFigures {
  /** With so much lost each way, two hellos in a row go missing every half hour. */
  static final double LOSSY = 0.05;

  /** Hellos are overdue when loss explains their absence with less than this chance. */
  private static final double OVERDUE_CHANCE = 1e-3;

  /** The most that an advertisement can say. */
  private static final int LAST_RESORT_PERCENT = Character.MAX_VALUE;

  final Loss loss = new Loss();
  final Load load = new Load();
  final RateMeter rate;
  private final Node node;
  private final MeshInterface local;
  private final HelloState helloState;
  private final Flaps flaps;
  private final Prober prober;
  private long heardAt;

  LinkFigures(
      Node node,
      MeshInterface local,
      Address address,
      HelloState helloState,
      Flaps flaps,
      Prober prober) {
    this.node = node;
    this.local = local;
    this.helloState = helloState;
    this.flaps = flaps;
    this.prober = prober;
    this.rate = new RateMeter(node, local, address, this::etx);
    rate.readDriver();
  }

  void heardPacket(int sequence) {
    loss.received(sequence, local.loadedSince(heardAt - Nanos.SECOND));
    heardAt = node.now();
  }

  LinkMetrics measured() {
    WeftHello weft = helloState.weft();
    int cost = Math.max(local.settings().costPercent(), weft == null ? 100 : weft.costPercent());
    return new LinkMetrics(
        lq(),
        nlq(),
        prober.broadcastOnly()
            ? LAST_RESORT_PERCENT
            : Math.min(LAST_RESORT_PERCENT, cost * flaps.costFactor(node.now())),
        rate.bitsPerSecond(),
        (int) (prober.roundTripNanos() / Nanos.MICROSECOND),
        load.bitsPerSecond());
  }

  /** What the mesh is to be told, after it was {@code told} something. */
  LinkMetrics advertised(@Nullable LinkMetrics told) {
    LinkMetrics needed = Advertised.needed(measured(), rate.advertisedBps(), node.settings());
    return told == null ? needed : Advertised.follow(told, needed, local.settings().rate() != null);
  }

  /** A Weft neighbour learns the cost factor apart from the loss. */
  Quality forHello(Layout layout) {
    return quality(helloState.weft() == null ? measured() : lossOnly(), layout);
  }

  Quality quality(LinkMetrics metrics, Layout layout) {
    boolean farEndWired = helloState.reported().lq() == 255;
    return Advertised.quality(metrics, layout, local.type() == LinkType.WIRED, farEndWired);
  }

  /** Whether it loses little enough to be routed over. */
  boolean usable(boolean wasUsable) {
    int least = wasUsable ? Quality.MIN_USABLE + 1 : Advertised.GOOD_ENOUGH;
    // olsrd's figure may be scaled down by its operator, and is used as olsrd would use it.
    int leastReported = helloState.weft() == null ? Quality.MIN_USABLE : least;
    return lq() >= least && helloState.reported().lq() >= leastReported;
  }

  boolean lossy() {
    return lossShare() > LOSSY;
  }

  /** The mean of both directions. */
  double lossShare() {
    return 1 - Math.sqrt((double) LinkMetrics.ETX_ONE / etx());
  }

  /** Whether enough hellos have come to tell a lossy link from a sound one. */
  boolean lossKnown() {
    return loss.settled() || etx() == LinkMetrics.ETX_ONE;
  }

  /** When the neighbour's silence will be too long to put down to loss. */
  long overdueAt() {
    double misses =
        helloState.weft() == null
            ? 0
            : Math.ceil(Math.log(OVERDUE_CHANCE) / Math.log(loss.chance()));
    long interval = helloState.intervalNanos();
    long explained = (long) (Math.max(2, misses) * interval) + interval / 2;
    return heardAt + node.unhurried(Math.max(Liveness.PATIENCE, explained));
  }

  private long etx() {
    return lossOnly().etx();
  }

  private LinkMetrics lossOnly() {
    return new LinkMetrics(lq(), nlq(), 100, 0, 0, 0);
  }

  /** olsrd answers no probes, so its silence counts against it as it would against this node. */
  private int lq() {
    long silence = node.now() - heardAt - helloState.intervalNanos() / 2;
    boolean fading = helloState.weft() == null && silence >= 2 * helloState.intervalNanos();
    double left = fading ? Math.max(0, 1 - (double) silence / HelloSender.MIN_VALIDITY) : 1;
    return (int) Math.round(255 * loss.delivery() * left);
  }

  private int nlq() {
    return helloState.reported().layout().decode(helloState.reported().lq());
  }
}
