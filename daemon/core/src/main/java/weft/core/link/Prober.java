package weft.core.link;

import java.util.function.Supplier;
import weft.core.link.Airtime.Priority;
import weft.core.link.Liveness.State;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Probe;

/** Sends one link's echo probes, and feeds their fates to its {@link Liveness} and its delay. */
final class Prober {
  /** After a missed answer, probes come so many times as fast; the verdict needs a count too. */
  private static final int HURRY = 4;

  /** An echo or its reply, with all headers. */
  private static final int ECHO_BYTES = 56;

  /** For a mode that routes by delay. */
  private static final long SAMPLE_PAUSE = Nanos.SECOND;

  /** For a mode that routes by rate: it keeps ARP entries and rate control alive. */
  private static final long KEEP_ALIVE_PAUSE = 20 * Nanos.SECOND;

  /** Why a link is probed. */
  enum Use {
    /** It is not: the neighbour would not answer. */
    NONE,
    IDLE,
    /** Its failures keep the traffic away, and have to be seen for as long as they go on. */
    DAMPED,
    BUSY
  }

  /** What the link asks for at present; {@code rateBps} is 0 if unknown. */
  record Demand(Use use, boolean patient, double loss, long rateBps) {}

  private final Node node;
  private final MeshInterface local;
  private final Address address;
  private final Flaps flaps;
  private final Supplier<Demand> demand;
  private final Runnable changed;
  private final Liveness liveness = new Liveness();
  private final Delay delay = new Delay();
  private final Timer timer;
  private final long bornAt;
  private int sequence;
  private long sentAt = Nanos.LONG_AGO;
  private long suspectAt;
  private long lostAt = Nanos.LONG_AGO;

  Prober(
      Node node,
      MeshInterface local,
      Address address,
      Flaps flaps,
      Supplier<Demand> demand,
      Runnable changed) {
    this.node = node;
    this.local = local;
    this.address = address;
    this.flaps = flaps;
    this.demand = demand;
    this.changed = changed;
    this.timer = node.scheduler().timer(this::tick);
    this.bornAt = node.now();
  }

  Liveness liveness() {
    return liveness;
  }

  boolean broadcastOnly() {
    return liveness.state() == State.BROADCAST_ONLY;
  }

  long roundTripNanos() {
    return delay.roundTrip();
  }

  /** Whether the link loses hellos, and has lately come back from missed probes by itself. */
  boolean fades() {
    return demand.get().loss() > LinkFigures.LOSSY
        && delay.silence(node.now()) > node.settings().healing().probeNanos() / HURRY;
  }

  /** Looks again at whether and when to probe. */
  void wake() {
    timer.within(0);
  }

  void stop() {
    timer.cancel();
  }

  /** Data spares the probes only once they have given a delay to judge the next silence by. */
  void dataArrived() {
    if (delay.settled()) {
      endSilence();
      liveness.dataArrived(node.now());
    }
  }

  /** While the neighbour probes, this end need not. */
  void asked() {
    if (delay.settled() && liveness.state() == State.ALIVE) {
      long spare = node.settings().healing().probeNanos() / HURRY;
      liveness.dataArrived(node.now() + Math.min(spare, delay.expected()));
    }
  }

  void answered(Probe.EchoReply reply, long arrivalNanos) {
    if (reply.sentNanos() < bornAt || reply.sentNanos() > Math.min(sentAt, arrivalNanos)) {
      return;
    }
    long now = node.now();
    boolean onlyLate = liveness.lost() && reply.sentNanos() < lostAt;
    if (onlyLate) {
      node.counters().count("links.false-alarms");
      flaps.retract();
    }
    if (onlyLate || (liveness.lost() && now - lostAt < Liveness.PATIENCE && fades())) {
      delay.survived(now - suspectAt, now - bornAt, now);
    }
    endSilence();
    long roundTrip = arrivalNanos - reply.sentNanos() - reply.heldMicros() * Nanos.MICROSECOND;
    delay.add(Math.max(Nanos.MICROSECOND, roundTrip), local.loadedSince(now - Nanos.SECOND));
    liveness.answered(now);
    wake();
    changed.run();
  }

  /** A damped link's silences are its failures, and must not become a habit. */
  private void endSilence() {
    long now = node.now();
    if (liveness.state() == State.SUSPECT && delay.settled() && flaps.costFactor(now) == 1) {
      delay.survived(liveness.waited(now), now - bornAt, now);
    }
  }

  private void tick() {
    long now = node.now();
    Demand asked = demand.get();
    long interval = interval(asked);
    boolean wasAlive = liveness.state() == State.ALIVE;
    if (!wasAlive && (asked.use() == Use.NONE || interval == 0)) {
      liveness.answered(now);
      changed.run();
    } else if (!wasAlive && liveness.expire(verdictAfter(asked, interval), now)) {
      lostAt = liveness.state() == State.LOST ? now : lostAt;
      changed.run();
    }
    if (asked.use() == Use.NONE) {
      return;
    }
    if (Math.max(dueAt(asked.use(), interval), allowedAt(asked.use())) <= now) {
      probe(asked, interval);
    }
    // Links that wait for the same budget draw lots.
    long allowed = allowedAt(asked.use()) + node.jitter(Nanos.MILLISECOND);
    timer.by(Math.max(dueAt(asked.use(), interval), allowed));
  }

  /**
   * How long a link in use may be silent. It grows with the timeout, so a link that fades is asked
   * less often, and there each probe costs all its retries.
   */
  private long interval(Demand asked) {
    long usual = node.settings().healing().probeNanos();
    long least = node.settings().healing().timeoutNanos();
    long most = slowTimeout();
    long grace = asked.patient() ? most : Math.min(most, delay.grace(least(asked), node.now()));
    boolean sampled = delay.settled() || asked.use() == Use.IDLE;
    return sampled ? (long) ((double) usual * (usual + grace) / (usual + least)) : usual;
  }

  /** A probe may have to wait behind a packet train. A longer interval delays no verdict. */
  private long verdictAfter(Demand asked, long interval) {
    long train = asked.rateBps() == 0 ? 0 : Airtime.of(1, RateMeter.TRAIN_BYTES, asked.rateBps());
    long late = asked.use() == Use.BUSY ? interval - node.settings().healing().probeNanos() : 0;
    return timeout(asked, train) - late;
  }

  private void probe(Demand asked, long interval) {
    long now = node.now();
    boolean first = liveness.state() == State.ALIVE;
    local.spend(priority(asked.use()), 2, ECHO_BYTES, asked.rateBps());
    // An echo that only measures an idle link raises no suspicion; overdue hellos do that.
    if (interval > 0 && !(first && asked.use() == Use.IDLE)) {
      suspectAt = first ? now : suspectAt;
      // No link is asked again before it can answer.
      long answerDue = first ? Math.min(interval, delay.expected()) : 0;
      // Nothing is at stake on an idle link, so its verdict may rest on fewer probes.
      long usual = asked.use() == Use.IDLE ? interval : node.settings().healing().probeNanos();
      liveness.probed(Math.max(usual / HURRY, answerDue), now);
    }
    sequence++;
    sentAt = now;
    node.counters().count("probes.echoes");
    local.send(address, new Probe.Echo((char) sequence, now));
  }

  private long dueAt(Use use, long interval) {
    long silence = use == Use.BUSY ? interval : HURRY * interval;
    long due = liveness.dueAt(use == Use.IDLE || interval == 0 ? Nanos.NEVER : silence);
    boolean forDelay = node.settings().measures(Traits.Measure.RTT);
    if (liveness.state() == State.ALIVE
        && (forDelay || node.settings().measures(Traits.Measure.RATE))) {
      long pause = forDelay ? SAMPLE_PAUSE : KEEP_ALIVE_PAUSE;
      long early = Math.max(SAMPLE_PAUSE, sentAt - bornAt) / HURRY;
      due = Math.min(due, sentAt + (delay.settled() ? pause : Math.min(pause, early)));
    }
    return due;
  }

  private long allowedAt(Use use) {
    return local.airtime().availableAt(priority(use));
  }

  private Priority priority(Use use) {
    boolean suspect = liveness.state() == State.SUSPECT;
    if (use == Use.DAMPED) {
      return suspect ? Priority.DAMPED_VERDICT : Priority.DAMPED;
    }
    if (suspect || use == Use.BUSY) {
      return suspect ? Priority.VERDICT : Priority.WATCH;
    }
    return delay.settled() && !liveness.lost() ? Priority.SAMPLE : Priority.FIRST;
  }

  private long timeout(Demand asked, long train) {
    long most = slowTimeout() + delay.roundTrip();
    return asked.patient() ? most : Math.min(most, delay.timeout(least(asked), node.now()) + train);
  }

  private long slowTimeout() {
    return node.unhurried(Math.max(node.settings().healing().timeoutNanos(), Liveness.PATIENCE));
  }

  /** A link that is out for a share of the time anyway gets that share of the slow timeout. */
  private long least(Demand asked) {
    return Math.max(
        node.settings().healing().timeoutNanos(), (long) (asked.loss() * Liveness.PATIENCE));
  }
}
