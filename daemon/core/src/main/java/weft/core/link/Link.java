package weft.core.link;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.core.config.RouterSettings;
import weft.core.forwarding.NextHop;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.core.net.LinkType;
import weft.core.net.Rate;
import weft.core.node.Node;
import weft.core.spectrum.Reading;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Advert;
import weft.core.wire.Hello;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Ports;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;
import weft.core.wire.Quality;
import weft.core.wire.WeftHello;

/** The link from one local interface to one address of a neighbour: its state and its figures. */
public final class Link {
  private static final long ONE_WAY_WARNING_AFTER = 20 * Nanos.SECOND;
  private static final long OLSRD_WINDOW = 32 * Nanos.SECOND;

  private final Node node;
  private final MeshInterface local;
  private final Address address;
  private final Address neighbor;
  private final NextHop hop;
  private final Greetings greetings = new Greetings();
  private final LossWindow losses = new LossWindow();
  private final Load load = new Load();
  private final Liveness liveness;
  private final RateMeter rateMeter;
  private final Timer timer;
  private long heardAt;

  private State state = State.ONE_WAY;
  // It outlasts a spell of being down, so that a flap alone moves no figure.
  private Advert.@Nullable Link advertised;

  /** How a link stands; the first reason that applies. */
  public enum State {
    UP,
    /** It works both ways, but loses too much to be routed over. */
    POOR,
    /** The neighbour is heard but has not said that it hears this node. */
    ONE_WAY,
    /** Probes went unanswered. */
    LOST,
    /** A primary user silences one end. */
    SILENCED,
    NO_CARRIER
  }

  Link(Node node, MeshInterface local, Address address, Address neighbor) {
    this.node = node;
    this.local = local;
    this.address = address;
    this.neighbor = neighbor;
    this.hop = new NextHop(local.name(), address);
    this.liveness = new Liveness(node, this);
    this.rateMeter = new RateMeter(node, this);
    this.timer = node.scheduler().timer(this::refresh);
  }

  public MeshInterface local() {
    return local;
  }

  /** The neighbour's address on this link. */
  public Address address() {
    return address;
  }

  /** The neighbour's router ID. */
  public Address neighbor() {
    return neighbor;
  }

  public NextHop hop() {
    return hop;
  }

  public Greetings greetings() {
    return greetings;
  }

  public State state() {
    return state;
  }

  public boolean up() {
    return state == State.UP;
  }

  /** Whether floods are taken from it. */
  public boolean symmetric() {
    return state == State.UP || state == State.POOR;
  }

  public boolean foreign() {
    return greetings.weft() == null;
  }

  public int neighborRadio() {
    WeftHello weft = greetings.weft();
    return weft == null ? 0 : weft.radio();
  }

  /** The damped figures that the mesh is told; null unless the link is up. */
  public Advert.@Nullable Link advertised() {
    return up() ? advertised : null;
  }

  /** The present figures. */
  public LinkMetrics measured() {
    Quality reported = greetings.reported();
    WeftHello weft = greetings.weft();
    return new LinkMetrics(
        lq(),
        reported.layout().decode(reported.lq()),
        Math.max(local.settings().costPercent(), weft == null ? 100 : weft.costPercent()),
        rateBps(),
        (int) (liveness.roundTripNanos() / Nanos.MICROSECOND),
        load.bitsPerSecond());
  }

  /** The sending rate, or 0 if it is unknown. */
  long rateBps() {
    return givenRate().map(Rate::bitsPerSecond).orElseGet(rateMeter::bitsPerSecond);
  }

  /** Where the rate comes from; null if it is unknown. */
  public @Nullable String rateSource() {
    if (local.settings().rate() != null) {
      return "configured";
    }
    if (rateIsGiven()) {
      return local.reading(Reading.Stations.class).orElseThrow().source();
    }
    return rateMeter.bitsPerSecond() > 0 ? "packet-pair" : null;
  }

  /** Whether it carries data, and so is being probed. */
  public boolean busy() {
    return liveness.busy();
  }

  public void send(Probe probe) {
    local.send(address, Ports.PROBE, ProbeCodec.encode(probe));
  }

  /** Starts from the rate that an earlier run of this node advertised. */
  public void recallRate(long bitsPerSecond) {
    rateMeter.recall(bitsPerSecond);
    refresh();
  }

  /** Takes one of the probes that measure a link; others are ignored. */
  public void receive(Probe probe, long arrivalNanos) {
    if (probe instanceof Probe.Echo echo) {
      long heldMicros = Math.max(0, node.now() - arrivalNanos) / Nanos.MICROSECOND;
      send(new Probe.EchoReply(echo.sequence(), echo.sentNanos(), heldMicros));
    } else if (probe instanceof Probe.EchoReply reply) {
      liveness.answered(reply, arrivalNanos);
    } else if (probe instanceof Probe.TrainCar car) {
      rateMeter.arrived(car, arrivalNanos);
    } else if (probe instanceof Probe.TrainResult result) {
      rateMeter.result(result);
    }
  }

  /** Counts an OLSR packet. */
  public void heardPacket(int sequence) {
    losses.received(sequence);
    heardAt = node.now();
  }

  void heardHello(int packetSequence, Message message, Hello hello, @Nullable WeftHello extension) {
    boolean restarted = !foreign() && !sameRun(extension);
    boolean wasOnDemand = greetings.has(WeftHello.ON_DEMAND);
    if (restarted) {
      liveness.expectSlowStart();
    }
    if (restarted || state == State.LOST) {
      losses.resynchronize();
    }
    if (restarted || (extension != null && extension.has(WeftHello.SOLICIT))) {
      liveness.forgive();
      local.greeter().nudge();
    }
    heardPacket(packetSequence);
    long now = node.now();
    if (greetings.accept(hello, extension, message.validityNanos(), local.address(), now)) {
      local.neighborhood().twoHopChanged();
    }
    if (up() && wasOnDemand != greetings.has(WeftHello.ON_DEMAND)) {
      local.neighborhood().routesAffected();
    }
    if (greetings.namedAt() == now) {
      liveness.greeted(message.validityNanos());
    }
    refresh();
    warnOfTrouble();
  }

  private void warnOfTrouble() {
    long unnamedFor = node.now() - Math.max(greetings.firstHeardAt(), greetings.namedAt());
    if (state == State.ONE_WAY && unnamedFor > ONE_WAY_WARNING_AFTER) {
      node.notices()
          .warn(
              "one-way-link",
              this
                  + " is heard but does not hear this node; check its firewall for UDP "
                  + Ports.OLSR
                  + ", its keys and the antennas");
    } else if (liveness.blocked() && busy()) {
      node.notices()
          .warn(
              "probes-blocked",
              this
                  + " answers no probes, so a failure is noticed slowly; allow UDP "
                  + Ports.PROBE
                  + " at both ends");
    }
  }

  /** Takes the running count of the data sent over it. */
  void sent(long totalBytes) {
    if (load.sample(totalBytes, node.now()) > 0) {
      liveness.carriedData();
    }
    if (node.settings().measures(Traits.Measure.LOAD)) {
      refresh();
    }
  }

  long heardAt() {
    return heardAt;
  }

  Liveness liveness() {
    return liveness;
  }

  /** Whether a hello is from the same process as this link's last. */
  boolean sameRun(@Nullable WeftHello extension) {
    WeftHello last = greetings.weft();
    return last != null && extension != null && last.run() == extension.run();
  }

  boolean probeable() {
    return !foreign()
        && !greetings.holding()
        && state != State.SILENCED
        && state != State.NO_CARRIER;
  }

  boolean rateIsGiven() {
    return givenRate().isPresent();
  }

  double roundTripLoss() {
    return 1 - losses.quality() * greetings.reported().lq() / (255.0 * 255);
  }

  /** Looks again at whether and when to probe. */
  void wake() {
    liveness.wake();
    rateMeter.wake();
  }

  void close() {
    timer.cancel();
    liveness.stop();
    rateMeter.stop();
    moveTo(State.LOST);
  }

  /** Derives the state and the advertised figures from all that is known now. */
  void refresh() {
    long now = node.now();
    if (now >= greetings.heardUntil()) {
      local.remove(this);
      return;
    }
    LinkMetrics measured = measured();
    State next = judge(measured);
    Advert.Link told = advertised;
    advertised = next == State.UP ? advertisement(told, measured) : told;
    if (next != state) {
      moveTo(next);
      wake();
    } else if (!Objects.equals(told, advertised)) {
      // The first rate and a new radio at the far end change routes; the rest can wait.
      local
          .neighborhood()
          .figuresChanged(
              told != null
                  && (told.neighborRadio() != neighborRadio()
                      || (told.metrics().rateBps() == 0 && measured.rateBps() > 0)));
    }
    long overdueAt = overdueAt();
    if (overdueAt <= now && up()) {
      liveness.verify();
    }
    long check =
        overdueAt > now ? overdueAt : now + Math.max(Nanos.SECOND, greetings.intervalNanos());
    long symmetricUntil =
        greetings.symmetricUntil() > now ? greetings.symmetricUntil() : Nanos.NEVER;
    timer.at(Math.min(check, Math.min(symmetricUntil, greetings.heardUntil())));
  }

  private State judge(LinkMetrics measured) {
    if (!local.running()) {
      return State.NO_CARRIER;
    } else if (local.silenced() || greetings.has(WeftHello.SILENCED)) {
      return State.SILENCED;
    } else if (liveness.down()) {
      return State.LOST;
    } else if (greetings.symmetricUntil() <= node.now()) {
      return State.ONE_WAY;
    }
    // Coming up takes a little more than staying up, so that a link on the edge does not flap.
    int least = Quality.MIN_USABLE + (up() ? 1 : 6);
    return measured.lq() >= least && measured.nlq() >= least ? State.UP : State.POOR;
  }

  private void moveTo(State next) {
    State before = state;
    state = next;
    if (before == State.LOST || before == State.NO_CARRIER) {
      losses.resynchronize();
    }
    if (before != next) {
      local.neighborhood().stateChanged(this, before);
    }
  }

  private Advert.Link advertisement(Advert.@Nullable Link told, LinkMetrics measured) {
    RouterSettings settings = node.settings();
    LinkMetrics wanted =
        new LinkMetrics(
            measured.lq(),
            measured.nlq(),
            measured.costPercent(),
            settings.measures(Traits.Measure.RATE) ? measured.rateBps() / 1000 * 1000 : 0,
            settings.measures(Traits.Measure.RTT) ? measured.rttMicros() : 0,
            settings.measures(Traits.Measure.LOAD) ? measured.loadBps() / 1000 * 1000 : 0);
    LinkMetrics metrics =
        told == null
            ? wanted
            : Damping.follow(told.metrics(), wanted, local.settings().rate() != null);
    return new Advert.Link(neighbor, local.id(), neighborRadio(), quality(metrics), metrics);
  }

  /** The field for a hello. A Weft neighbour learns the cost factor apart from the loss. */
  Quality helloQuality() {
    LinkMetrics now = measured();
    return quality(foreign() ? now : new LinkMetrics(now.lq(), now.nlq(), 100, 0, 0, 0));
  }

  /** olsrd knows no cost factor, so it is told one as loss, as far as the two bytes allow. */
  private Quality quality(LinkMetrics metrics) {
    int floor = Quality.MIN_USABLE + 7;
    int lq = Math.max(Math.min(floor, metrics.lq()), metrics.lq() * 100 / metrics.costPercent());
    long product = (long) metrics.lq() * metrics.nlq() * 100 / metrics.costPercent();
    int nlq =
        (int) Math.min(metrics.nlq(), Math.max(Quality.MIN_USABLE + 1, product / Math.max(1, lq)));
    Layout layout = local.neighborhood().layout();
    boolean farEndWired = greetings.reported().lq() == 255;
    return new Quality(
        layout, layout.encode(lq, local.type() == LinkType.WIRED), layout.encode(nlq, farEndWired));
  }

  private int lq() {
    long silence = node.now() - heardAt - greetings.intervalNanos() / 2;
    if (!foreign() || silence < 2 * greetings.intervalNanos()) {
      return losses.quality();
    }
    // olsrd answers no probes, so its silence counts against it as it would against this node.
    return (int) (losses.quality() * Math.max(0, OLSRD_WINDOW - silence) / OLSRD_WINDOW);
  }

  /** When the hellos will have been missing for longer than loss explains. */
  private long overdueAt() {
    double misses =
        foreign() ? 2 : Math.max(2, Math.ceil(Math.log(1e-3) / Math.log(losses.waryLoss())));
    return heardAt
        + Math.max(2 * Nanos.SECOND, (long) ((misses + 0.5) * greetings.intervalNanos()));
  }

  private Optional<Rate> givenRate() {
    Rate configured = local.settings().rate();
    return configured != null
        ? Optional.of(configured)
        : local
            .reading(Reading.Stations.class)
            .flatMap(sample -> Optional.ofNullable(sample.reading().rates().get(address)))
            .filter(rate -> rate.bitsPerSecond() >= 1000);
  }

  @Override
  public String toString() {
    return address + " on " + local.name();
  }
}
