package weft.core.link;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.link.Prober.Use;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.core.net.LinkType;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Advert;
import weft.core.wire.Hello;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Ports;
import weft.core.wire.Probe;
import weft.core.wire.Quality;
import weft.core.wire.WeftHello;

/** The link from one local interface to one address of a neighbour: its state and its figures. */
public final class Link {
  /** olsrd's default validity of a hello, after which a neighbour must have named this node. */
  private static final long ONE_WAY_WARNING_AFTER = 20 * Nanos.SECOND;

  /** Longer than the pause of an ordinary ping. */
  private static final long BUSY_HOLD = 1500 * Nanos.MILLISECOND;

  /** A process that has just restarted answers late for this long. */
  private static final long RESTART_HOLD = 5 * Nanos.SECOND;

  /** Hellos are overdue when loss explains their absence with less than this chance. */
  private static final double OVERDUE_CHANCE = 1e-3;

  /** With a tenth lost, two hellos in a row go missing every few minutes. */
  private static final double LOSSY_ETX = 1.1 * LinkMetrics.ETX_ONE;

  /** The most that an advertisement can say. */
  private static final int LAST_RESORT_PERCENT = Character.MAX_VALUE;

  /** How a link stands; the last reason that applies. */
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

  /** Whoever keeps the link. */
  interface Owner {
    Layout layout();

    void stateChanged(Link link, State before);

    /** It is {@code substantial} if routes are wrong without it. */
    void figuresChanged(boolean substantial);

    void expired(Link link);
  }

  private final Node node;
  private final MeshInterface local;
  private final Owner owner;
  private final Address neighbor;
  private final NextHop hop;
  private final Greetings greetings = new Greetings();
  private final Loss loss = new Loss();
  private final Load load = new Load();
  private final Flaps flaps;
  private final Prober prober;
  private final RateMeter rateMeter;
  private final Timer timer;
  private State state = State.ONE_WAY;
  private boolean closed;
  private boolean patient;
  private boolean advised;
  private long heardAt;
  private long busyUntil = Nanos.LONG_AGO;
  private long restartedAt = Nanos.LONG_AGO;

  // It outlasts a spell of being down, so that a flap alone moves no figure.
  private Advert.@Nullable Link advertised;

  Link(Node node, MeshInterface local, Owner owner, Address address, Address id, Flaps flaps) {
    this.node = node;
    this.local = local;
    this.owner = owner;
    this.neighbor = id;
    this.hop = new NextHop(local.name(), address);
    this.flaps = flaps;
    this.prober = new Prober(node, local, address, flaps, this::demand, this::refresh);
    this.rateMeter = new RateMeter(node, local, address, this::etx);
    this.timer = node.scheduler().timer(this::refresh);
    rateMeter.readDriver();
  }

  public MeshInterface local() {
    return local;
  }

  /** The neighbour's address on this link. */
  public Address address() {
    return hop.gateway();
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
    int cost = Math.max(local.settings().costPercent(), weft == null ? 100 : weft.costPercent());
    return new LinkMetrics(
        lq(),
        reported.layout().decode(reported.lq()),
        broadcastOnly()
            ? LAST_RESORT_PERCENT
            : Math.min(LAST_RESORT_PERCENT, cost * flaps.costFactor(node.now())),
        rateMeter.bitsPerSecond(),
        (int) (prober.roundTripNanos() / Nanos.MICROSECOND),
        load.bitsPerSecond());
  }

  /** Where the rate comes from; null if it is unknown. */
  public @Nullable String rateSource() {
    return rateMeter.source();
  }

  /** Whether it carries data. */
  public boolean busy() {
    return node.now() < busyUntil;
  }

  /** Whether it is being watched for a failure, and has not been told how patiently. */
  public boolean needsAdvice() {
    return !advised && up() && use() != Use.IDLE;
  }

  /** A patient link takes no pause under two seconds for a failure. */
  public void advise(boolean bePatient) {
    patient = bePatient;
    advised = true;
    prober.wake();
  }

  public void outdateAdvice() {
    advised = false;
  }

  public void send(Probe probe) {
    local.send(address(), probe);
  }

  /** Starts from the rate that an earlier run of this node advertised. */
  public void recallRate(long bitsPerSecond) {
    rateMeter.measured().guess(bitsPerSecond);
    refresh();
  }

  /** Takes one of the probes that measure a link; others are ignored. */
  public void receive(Probe probe, long arrivalNanos) {
    if (probe instanceof Probe.Echo echo) {
      long heldMicros = Math.max(0, node.now() - arrivalNanos) / Nanos.MICROSECOND;
      send(new Probe.EchoReply(echo.sequence(), echo.sentNanos(), heldMicros));
      prober.asked();
    } else if (probe instanceof Probe.EchoReply reply) {
      prober.answered(reply, arrivalNanos);
    } else if (probe instanceof Probe.TrainCar packet) {
      rateMeter.arrived(packet, arrivalNanos);
    } else if (probe instanceof Probe.TrainResult result) {
      rateMeter.result(result);
      refresh();
    }
  }

  /** The kernel has had data from the neighbour just now. */
  public void dataArrived() {
    prober.dataArrived();
  }

  /** Counts an OLSR packet. */
  public void heardPacket(int sequence) {
    loss.received(sequence, local.loadedSince(heardAt - Nanos.SECOND));
    heardAt = node.now();
  }

  /** Tells whether the neighbour's own neighbours have changed. */
  boolean heardHello(int sequence, Message message, Hello hello, @Nullable WeftHello extension) {
    long now = node.now();
    boolean restarted = !foreign() && !sameRun(extension);
    restartedAt = restarted ? now : restartedAt;
    if (restarted || state == State.LOST) {
      loss.resynchronize();
    }
    heardPacket(sequence);
    Address own = address().v6() ? node.id() : local.address();
    boolean changed = greetings.accept(hello, extension, message.validityNanos(), own, now);
    if (restarted || greetings.has(WeftHello.SOLICIT)) {
      prober.liveness().answered(now);
    }
    prober.liveness().helloArrived(now);
    wake();
    warnOfTrouble();
    return changed;
  }

  private void warnOfTrouble() {
    long unnamedFor = node.now() - Math.max(greetings.firstHeardAt(), greetings.namedAt());
    if (state == State.ONE_WAY && unnamedFor > ONE_WAY_WARNING_AFTER) {
      int port = address().v6() ? Ports.PROBE : Ports.OLSR;
      String cure = "check its firewall for UDP " + port + ", its keys and the antennas";
      node.notices().warn("one-way-link", this + " is heard but does not hear this node; " + cure);
    } else if (up() && broadcastOnly()) {
      String cure = "allow UDP " + Ports.PROBE + " at both ends";
      node.notices()
          .warn("probes-blocked", this + " answers no probes, so it is a last resort; " + cure);
    }
  }

  Flaps flaps() {
    return flaps;
  }

  Load load() {
    return load;
  }

  RateMeter rateMeter() {
    return rateMeter;
  }

  /** Takes the bytes of data that have left over it since the last call. */
  void sent(long bytes) {
    boolean wasBusy = busy();
    busyUntil = bytes > 0 ? node.now() + BUSY_HOLD : busyUntil;
    if (busy() != wasBusy || node.settings().measures(Traits.Measure.LOAD)) {
      wake();
    }
  }

  /** Whether a hello is from the same process as this link's last. */
  boolean sameRun(@Nullable WeftHello extension) {
    WeftHello last = greetings.weft();
    return last != null && extension != null && last.run() == extension.run();
  }

  /** Whether probes would be answered if the link worked. */
  boolean probeable() {
    return !foreign() && !greetings.holding() && state.compareTo(State.LOST) <= 0;
  }

  private long etx() {
    Quality reported = greetings.reported();
    return new LinkMetrics(lq(), reported.layout().decode(reported.lq()), 100, 0, 0, 0).etx();
  }

  boolean lossy() {
    return etx() > LOSSY_ETX;
  }

  /** Whether it is known not to be too lossy for a packet train, or to be so. */
  boolean lossKnown() {
    return loss.settled() || etx() == LinkMetrics.ETX_ONE;
  }

  /** Probes until an answer comes or the link is lost. */
  void verify() {
    if (probeable()) {
      prober.liveness().hellosOverdue(node.now());
      prober.wake();
    }
  }

  /** Looks again at the state, the figures, and whether to probe. */
  void wake() {
    prober.wake();
    refresh();
  }

  void close() {
    closed = true;
    timer.cancel();
    prober.stop();
    rateMeter.stop();
    flaps.update(false, node.now());
    moveTo(State.LOST);
  }

  private boolean broadcastOnly() {
    return prober.liveness().state() == Liveness.State.BROADCAST_ONLY;
  }

  private Use use() {
    return busy() ? Use.BUSY : flaps.costFactor(node.now()) > 1 ? Use.DAMPED : Use.IDLE;
  }

  private Prober.Demand demand() {
    boolean pending = up() || prober.liveness().state() != Liveness.State.ALIVE;
    Use use = use();
    return new Prober.Demand(
        !closed && probeable() && pending ? use : Use.NONE,
        patient || use == Use.IDLE || node.now() - restartedAt < RESTART_HOLD,
        lossy(),
        rateMeter.bitsPerSecond());
  }

  /** Derives the state and the advertised figures from all that is known now. */
  private void refresh() {
    long now = node.now();
    if (closed) {
      return;
    } else if (now >= greetings.heardUntil()) {
      owner.expired(this);
      return;
    }
    long overdueAt = overdueAt();
    if (overdueAt <= now && up() && !timer.pending()) {
      verify();
    }
    LinkMetrics measured = measured();
    State next = judge(measured);
    // Fades are already in the loss, so one that is over soon is no failure.
    if (next == State.UP && !up() && flaps.outage(now) < Liveness.PATIENCE && prober.fades()) {
      flaps.retract();
    }
    // Making way for a primary user is announced, and is no failure.
    if (next != State.SILENCED) {
      flaps.update(next == State.UP && !broadcastOnly(), now);
    }
    Advert.Link told = advertised;
    advertised = next == State.UP ? advertisement(told, measured) : told;
    if (next != state) {
      moveTo(next);
      prober.wake();
    } else if (told != null && !Objects.equals(told, advertised)) {
      owner.figuresChanged(
          told.neighborRadio() != neighborRadio()
              || (told.metrics().rateBps() == 0 && measured.rateBps() > 0));
    }
    long check =
        overdueAt > now ? overdueAt : now + Math.max(Nanos.SECOND, greetings.intervalNanos());
    long symmetricUntil =
        greetings.symmetricUntil() > now ? greetings.symmetricUntil() : Nanos.NEVER;
    long due = Math.min(check, Math.min(symmetricUntil, greetings.heardUntil()));
    timer.by(due);
  }

  private State judge(LinkMetrics measured) {
    if (!local.running()) {
      return State.NO_CARRIER;
    } else if (local.silenced() || greetings.has(WeftHello.SILENCED)) {
      return State.SILENCED;
    } else if (prober.liveness().lost()) {
      return State.LOST;
    } else if (greetings.symmetricUntil() <= node.now()) {
      return State.ONE_WAY;
    }
    int least = up() ? Quality.MIN_USABLE + 1 : Advertised.GOOD_ENOUGH;
    // olsrd's figure may be scaled down by its operator, and is used as olsrd would use it.
    boolean heardWell = greetings.reported().lq() >= (foreign() ? Quality.MIN_USABLE : least);
    return measured.lq() >= least && heardWell ? State.UP : State.POOR;
  }

  private void moveTo(State next) {
    State before = state;
    state = next;
    if (before == State.LOST || before == State.NO_CARRIER) {
      loss.resynchronize();
    }
    if (next == State.LOST) {
      greetings.forgetSymmetry();
    }
    if (before == State.UP) {
      rateMeter.measured().doubt();
    }
    if (before != next) {
      owner.stateChanged(this, before);
    }
  }

  private Advert.Link advertisement(Advert.@Nullable Link told, LinkMetrics measured) {
    LinkMetrics metrics = Advertised.needed(measured, node.settings());
    if (told != null) {
      metrics = Advertised.follow(told.metrics(), metrics, local.settings().rate() != null);
    }
    return new Advert.Link(neighbor, local.id(), neighborRadio(), quality(metrics), metrics);
  }

  /** Its entry in a hello. A Weft neighbour learns the cost factor apart from the loss. */
  Hello.Entry entry(Hello.LinkState linkState, Hello.Role role) {
    LinkMetrics now = measured();
    LinkMetrics told = foreign() ? now : new LinkMetrics(now.lq(), now.nlq(), 100, 0, 0, 0);
    return new Hello.Entry(address().v6() ? neighbor : address(), linkState, role, quality(told));
  }

  private Quality quality(LinkMetrics metrics) {
    boolean farEndWired = greetings.reported().lq() == 255;
    return Advertised.quality(metrics, owner.layout(), local.type() == LinkType.WIRED, farEndWired);
  }

  /** olsrd answers no probes, so its silence counts against it as it would against this node. */
  private int lq() {
    long silence = node.now() - heardAt - greetings.intervalNanos() / 2;
    boolean fading = foreign() && silence >= 2 * greetings.intervalNanos();
    double left = fading ? Math.max(0, 1 - (double) silence / HelloSender.MIN_VALIDITY) : 1;
    return (int) Math.round(255 * loss.delivery() * left);
  }

  private long overdueAt() {
    double misses = foreign() ? 0 : Math.ceil(Math.log(OVERDUE_CHANCE) / Math.log(loss.chance()));
    long interval = greetings.intervalNanos();
    return heardAt
        + Math.max(Liveness.PATIENCE, (long) (Math.max(2, misses) * interval) + interval / 2);
  }

  @Override
  public String toString() {
    return address() + " on " + local.name();
  }
}
