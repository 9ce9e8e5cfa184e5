package weft.core.link;

import weft.core.mode.Traits;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Probe;

/**
 * Echo probes on one link. They give its round-trip time, and while it carries data they find a
 * silent failure in a fraction of a second.
 *
 * <p>A link is down when so many probes in a row went unanswered that its measured loss cannot
 * explain it, and for longer than its measured delay can. Only probes that were sent count, so a
 * stall of this process takes no link down.
 */
final class Liveness {
  /** The accepted chance that one run of losses passes for a failure. */
  private static final double FALSE_ALARM = 1e-9;

  private static final long BUSY_HOLD = 1500 * Nanos.MILLISECOND;
  private static final long SURGE_HOLD = 1500 * Nanos.MILLISECOND;
  private static final long SURGE_PATIENCE = Nanos.SECOND;
  private static final long STARTING_HOLD = 5 * Nanos.SECOND;

  /** Where no other way exists, a quick verdict gains nothing and a false one loses packets. */
  private static final long ONLY_WAY_PATIENCE = 2 * Nanos.SECOND;

  private static final long MAX_PATIENCE_FROM_SILENCE = 3 * Nanos.SECOND;
  private static final long SILENCE_HALF_LIFE = 2 * Nanos.MINUTE;

  // The silences of routers that are still starting say little about later.
  private static final long STARTING_AGE = 20 * Nanos.SECOND;
  private static final long STARTING_HALF_LIFE = 5 * Nanos.SECOND;

  private static final long RETRY_PAUSE = 250 * Nanos.MILLISECOND;
  private static final int ANSWERS_TO_RECOVER = 3;
  private static final int FIRST_RTT_SAMPLES = 5;
  private static final int MOST_SLOWING = 20;

  /** An echo and its reply on the air, with their preambles and acknowledgements. */
  private static final long EXCHANGE_BITS = 3000;

  /** The share of a channel that one link's probes may take, and a neighbourhood's idle ones. */
  private static final int AIRTIME_PERCENT = 1;

  private final Node node;
  private final Link link;
  private final Timer timer;
  private final Recent roundTrips = new Recent(7);
  private int sequence;
  private int lastAnswered = -1;
  private long sentAt = Nanos.LONG_AGO;
  private int unanswered;
  private long unansweredSince;
  private double loss;

  /** Over the last few probes: a clean link that turns lossy must not be judged as clean. */
  private double suddenLoss;

  private long busyUntil = Nanos.LONG_AGO;
  private long surgeUntil = Nanos.LONG_AGO;
  private boolean verifying;
  private boolean down;
  private long downAt = Nanos.LONG_AGO;
  private int answersWhileDown;
  private boolean blocked;
  private long longestSilence;
  private long longestSilenceAt;

  Liveness(Node node, Link link) {
    this.node = node;
    this.link = link;
    this.timer = node.scheduler().timer(this::tick);
  }

  boolean down() {
    return down;
  }

  boolean blocked() {
    return blocked;
  }

  boolean busy() {
    return node.now() < busyUntil;
  }

  long roundTripNanos() {
    return roundTrips.median(false);
  }

  void carriedData() {
    boolean wasBusy = busy();
    busyUntil = node.now() + BUSY_HOLD;
    if (!wasBusy) {
      wake();
    }
  }

  /** A burst is filling the queues, so answers may be later than any so far. */
  void expectDelay() {
    surgeUntil = Math.max(surgeUntil, node.now() + SURGE_HOLD);
  }

  /** The neighbour has just restarted, and a process that is still starting answers late. */
  void expectSlowStart() {
    surgeUntil = node.now() + STARTING_HOLD;
  }

  /** Probes until one answer comes or the link is down. */
  void verify() {
    if (!verifying) {
      verifying = true;
      wake();
    }
  }

  /** Looks again at whether and when to probe. */
  void wake() {
    timer.within(0);
  }

  /** Forgets what went unanswered, because the neighbour or this interface was away. */
  void forgive() {
    down = false;
    verifying = false;
    unanswered = 0;
    lastAnswered = -1;
    wake();
  }

  /** The neighbour's hello names this node, so packets pass both ways, or did lately. */
  void greeted(long validityNanos) {
    if (down && (roundTrips.count() == 0 || node.now() - downAt > 2 * validityNanos)) {
      blocked = true;
      forgive();
    }
  }

  void stop() {
    timer.cancel();
  }

  void answered(Probe.EchoReply reply, long arrivalNanos) {
    int age = (sequence - reply.sequence()) & 0xFFFF;
    long elapsed = arrivalNanos - reply.sentNanos();
    if (age > 1024 || elapsed < 0 || elapsed > Nanos.MINUTE) {
      return;
    }
    roundTrips.add(Math.max(Nanos.MICROSECOND, elapsed - reply.heldMicros() * Nanos.MICROSECOND));
    int step = lastAnswered < 0 || down ? 1 : (reply.sequence() - lastAnswered) & 0xFFFF;
    if (step > 0 && step < 1024) {
      loss = (1 - (1 - loss) * Math.pow(63.0 / 64, step - 1)) * 63 / 64;
      suddenLoss = (1 - (1 - suddenLoss) * Math.pow(0.75, step - 1)) * 7 / 8;
      lastAnswered = reply.sequence();
    }
    if (down) {
      recover(reply);
    } else if (unanswered > 0 && roundTrips.count() > 1) {
      survivedSilence();
    }
    unanswered = 0;
    verifying = false;
    blocked = false;
    link.refresh();
  }

  private void recover(Probe.EchoReply reply) {
    // A failure that mends itself before the first retry was a full queue or a busy neighbour.
    if (reply.sentNanos() <= downAt + RETRY_PAUSE * 3 / 2 && answersWhileDown == 0) {
      node.counters().count("links.false-alarms");
      survivedSilence();
    }
    down = ++answersWhileDown < ANSWERS_TO_RECOVER;
    wake();
  }

  private void survivedSilence() {
    if (node.now() - unansweredSince > rememberedSilence()) {
      longestSilence = node.now() - unansweredSince;
      longestSilenceAt = node.now();
    }
  }

  private long rememberedSilence() {
    boolean whileStarting = longestSilenceAt - link.greetings().firstHeardAt() < STARTING_AGE;
    long halfLife = whileStarting ? STARTING_HALF_LIFE : SILENCE_HALF_LIFE;
    return (long)
        (longestSilence * Math.pow(0.5, (double) (node.now() - longestSilenceAt) / halfLife));
  }

  private void tick() {
    long now = node.now();
    if (!link.probeable()) {
      unanswered = 0;
      return;
    }
    if (!watching()) {
      unanswered = 0;
    } else if (failed(now - unansweredSince)) {
      down = true;
      downAt = now;
      answersWhileDown = 0;
      verifying = false;
      link.refresh();
    }
    if (pause() != Nanos.NEVER && now - sentAt >= pause()) {
      sequence = (sequence + 1) & 0xFFFF;
      sentAt = now;
      if (watching() && unanswered++ == 0) {
        unansweredSince = now;
      }
      node.counters().count("probes.echoes");
      link.send(new Probe.Echo(sequence, now));
    }
    long pause = pause();
    if (pause != Nanos.NEVER) {
      timer.at(sentAt + pause);
    }
  }

  private boolean failed(long silence) {
    // A neighbour that was heard meanwhile is more likely behind loss than gone.
    int doubt = link.heardAt() > unansweredSince ? 2 : 1;
    return unanswered >= doubt * tolerableMisses()
        && silence >= patience()
        && (silence >= ONLY_WAY_PATIENCE || link.local().neighborhood().replaceable(link));
  }

  private boolean watching() {
    return !down && !blocked && (busy() || verifying) && node.settings().healing().probeNanos() > 0;
  }

  /** The time from the last probe to the next. */
  private long pause() {
    long crowd = link.local().links().size();
    long least = leastPause();
    if (down) {
      boolean answering = answersWhileDown > 0 && lastAnswered == sequence;
      return answering
          ? 10 * Nanos.MILLISECOND
          : Math.min(2 * Nanos.SECOND, RETRY_PAUSE + (sentAt - downAt) / 8);
    }
    if (watching()) {
      long steady = Math.max(least, node.settings().healing().probeNanos());
      // After a missed answer, hurry: the verdict needs a count as well as a time.
      boolean missed = unanswered > 1 && sentAt - unansweredSince > 2 * roundTrips.max();
      return missed ? steady / 4 : watchPause(steady);
    }
    boolean forRtt = node.settings().measures(Traits.Measure.RTT);
    boolean forRate = node.settings().measures(Traits.Measure.RATE) && !link.local().crowded();
    if (!link.up() || !(forRtt || forRate || (blocked && busy()))) {
      return Nanos.NEVER;
    }
    long shared = crowd * crowd * Math.max(20 * Nanos.MILLISECOND, least);
    if (roundTrips.count() < FIRST_RTT_SAMPLES && sequence < 4 * FIRST_RTT_SAMPLES) {
      return Math.max(100 * Nanos.MILLISECOND, shared / 2);
    }
    return Math.max((forRtt ? 500 : 20_000) * Nanos.MILLISECOND, shared);
  }

  /** What keeps probes to their share of a slow link; 0 while the rate is unknown. */
  private long leastPause() {
    long rate = link.rateBps();
    return rate == 0
        ? 0
        : Math.min(Nanos.SECOND, 100 * EXCHANGE_BITS * Nanos.SECOND / AIRTIME_PERCENT / rate);
  }

  /** The busy links of a crowd share the air, so each is probed less while its answers come. */
  private long watchPause(long steady) {
    MeshInterface local = link.local();
    long usual = Math.max(steady, local.busyLinks() * steady / 10);
    if (!local.crowded()) {
      return usual;
    }
    double crowding = Math.pow((double) local.links().size() / MeshInterface.UNCROWDED_LINKS, 2);
    double factor = Math.min(MOST_SLOWING, crowding * Math.max(1, local.busyLinks() / 2.0));
    long slow = Math.max(usual, (long) (factor * steady));
    return unanswered == 0 ? slow : Math.min(slow, Math.max(usual, 2 * roundTrips.max()));
  }

  private int tolerableMisses() {
    double measured = Math.max(Math.max(loss, Math.min(0.5, suddenLoss)), link.roundTripLoss());
    double roundTripLoss = Math.min(0.9, Math.max(0.12, measured));
    return (int) Math.ceil(Math.log(FALSE_ALARM) / Math.log(roundTripLoss));
  }

  private long patience() {
    // The first unicast may wait for ARP, and a few answers say little of delay and loss.
    boolean unsure = node.now() < surgeUntil || roundTrips.count() < FIRST_RTT_SAMPLES;
    long byDelay = node.settings().healing().timeoutNanos() + 2 * roundTrips.max();
    // Queues and busy processors lose answers in runs, which the average loss does not foretell.
    long bySilence = Math.min(MAX_PATIENCE_FROM_SILENCE, 3 * rememberedSilence());
    return Math.max(byDelay, bySilence) + (unsure ? SURGE_PATIENCE : 0);
  }
}
