package weft.core.link;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.link.Prober.Use;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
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

/** The link from one local interface to one address of a neighbour, and its state. */
public final class Link {
  /** olsrd's default validity of a hello, after which a neighbour must have named this node. */
  private static final long ONE_WAY_WARNING_AFTER = 20 * Nanos.SECOND;

  /** Longer than the pause of an ordinary ping. */
  private static final long BUSY_HOLD = 1500 * Nanos.MILLISECOND;

  /** A process that has just restarted answers late for this long. */
  private static final long RESTART_HOLD = 5 * Nanos.SECOND;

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
  private final HelloState helloState = new HelloState();
  private final Flaps flaps;
  private final Prober prober;
  private final LinkFigures figures;
  private final Timer timer;
  private State state = State.ONE_WAY;
  private boolean closed;
  private boolean patient;
  private boolean advised;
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
    this.figures = new LinkFigures(node, local, address, helloState, flaps, prober);
    this.timer = node.scheduler().timer(this::refresh);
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

  public HelloState helloState() {
    return helloState;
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
    return helloState.weft() == null;
  }

  public int neighborRadio() {
    WeftHello weft = helloState.weft();
    return weft == null ? 0 : weft.radio();
  }

  /** The damped figures that the mesh is told; null unless the link is up. */
  public Advert.@Nullable Link advertised() {
    return up() ? advertised : null;
  }

  /** The present figures. */
  public LinkMetrics measured() {
    return figures.measured();
  }

  /** Where the rate comes from; null if it is unknown. */
  public @Nullable String rateSource() {
    return figures.rate.source();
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
    figures.rate.measured().guess(bitsPerSecond);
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
    } else if (probe instanceof Probe.TrainPacket packet) {
      figures.rate.arrived(packet, arrivalNanos);
    } else if (probe instanceof Probe.TrainResult result) {
      figures.rate.result(result);
      refresh();
    }
  }

  /** The kernel has had data from the neighbour just now. */
  public void dataArrived() {
    prober.dataArrived();
  }

  /** Counts an OLSR packet. */
  public void heardPacket(int sequence) {
    figures.heardPacket(sequence);
  }

  /** Tells whether the neighbour's own neighbours have changed. */
  boolean heardHello(int sequence, Message message, Hello hello, @Nullable WeftHello extension) {
    long now = node.now();
    boolean restarted = !foreign() && !sameRun(extension);
    restartedAt = restarted ? now : restartedAt;
    if (restarted || state == State.LOST) {
      figures.loss.resynchronize();
    }
    heardPacket(sequence);
    Address own = address().v6() ? node.id() : local.address();
    boolean changed = helloState.accept(hello, extension, message.validityNanos(), own, now);
    if (restarted || helloState.has(WeftHello.SOLICIT)) {
      prober.liveness().answered(now);
    }
    prober.liveness().helloArrived(now);
    wake();
    warnOfTrouble();
    return changed;
  }

  private void warnOfTrouble() {
    long unnamedFor = node.now() - Math.max(helloState.firstHeardAt(), helloState.namedAt());
    if (state == State.ONE_WAY && unnamedFor > ONE_WAY_WARNING_AFTER) {
      int port = address().v6() ? Ports.PROBE : Ports.OLSR;
      String cure = "check its firewall for UDP " + port + ", its keys and the antennas";
      node.notices().warn("one-way-link", this + " is heard but does not hear this node; " + cure);
    } else if (up() && prober.broadcastOnly()) {
      String cure = "allow UDP " + Ports.PROBE + " at both ends";
      node.notices()
          .warn("probes-blocked", this + " answers no probes, so it is a last resort; " + cure);
    }
  }

  Flaps flaps() {
    return flaps;
  }

  LinkFigures figures() {
    return figures;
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
    WeftHello last = helloState.weft();
    return last != null && extension != null && last.run() == extension.run();
  }

  /** Whether probes would be answered if the link worked. */
  boolean probeable() {
    return !foreign() && !helloState.holding() && state.compareTo(State.LOST) <= 0;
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
    figures.rate.stop();
    flaps.update(false, node.now());
    moveTo(State.LOST);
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
        figures.lossShare(),
        figures.rate.bitsPerSecond());
  }

  /** Derives the state and the advertised figures from all that is known now. */
  private void refresh() {
    long now = node.now();
    if (closed) {
      return;
    } else if (now >= helloState.heardUntil()) {
      owner.expired(this);
      return;
    }
    long overdueAt = figures.overdueAt();
    if (overdueAt <= now && up() && !timer.pending()) {
      verify();
    }
    State next = judge();
    // Fades are already in the loss, so one that is over soon is no failure.
    if (next == State.UP && !up() && flaps.outage(now) < Liveness.PATIENCE && prober.fades()) {
      flaps.retract();
    }
    // Making way for a primary user is announced, and is no failure.
    if (next != State.SILENCED) {
      flaps.update(next == State.UP && !prober.broadcastOnly(), now);
    }
    Advert.Link told = advertised;
    advertised = next == State.UP ? advertisement(told) : told;
    if (next != state) {
      moveTo(next);
      prober.wake();
    } else if (told != null && !Objects.equals(told, advertised)) {
      owner.figuresChanged(
          told.neighborRadio() != neighborRadio()
              || (told.metrics().rateBps() == 0 && figures.rate.bitsPerSecond() > 0));
    }
    long check =
        overdueAt > now ? overdueAt : now + Math.max(Nanos.SECOND, helloState.intervalNanos());
    long symmetricUntil =
        helloState.symmetricUntil() > now ? helloState.symmetricUntil() : Nanos.NEVER;
    long due = Math.min(check, Math.min(symmetricUntil, helloState.heardUntil()));
    timer.by(due);
  }

  private State judge() {
    if (!local.running()) {
      return State.NO_CARRIER;
    } else if (local.silenced() || helloState.has(WeftHello.SILENCED)) {
      return State.SILENCED;
    } else if (prober.liveness().lost()) {
      return State.LOST;
    } else if (helloState.symmetricUntil() <= node.now()) {
      return State.ONE_WAY;
    }
    return figures.usable(up()) ? State.UP : State.POOR;
  }

  private void moveTo(State next) {
    State before = state;
    state = next;
    if (before == State.LOST || before == State.NO_CARRIER) {
      figures.loss.resynchronize();
    }
    if (next == State.LOST) {
      helloState.forgetSymmetry();
    }
    if (before == State.UP) {
      figures.rate.measured().doubt();
    }
    if (before != next) {
      owner.stateChanged(this, before);
    }
  }

  private Advert.Link advertisement(Advert.@Nullable Link told) {
    LinkMetrics metrics = figures.advertised(told == null ? null : told.metrics());
    Quality quality = figures.quality(metrics, owner.layout());
    return new Advert.Link(neighbor, local.id(), neighborRadio(), quality, metrics);
  }

  /** Its entry in a hello. */
  Hello.Entry entry(Hello.LinkState linkState, Hello.Role role) {
    Address listed = address().v6() ? neighbor : address();
    return new Hello.Entry(listed, linkState, role, figures.forHello(owner.layout()));
  }

  @Override
  public String toString() {
    return address() + " on " + local.name();
  }
}
