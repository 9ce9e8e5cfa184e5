package weft.core.link;

import java.util.List;
import weft.core.mode.Traits;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Probe;

/**
 * Measures one link's rate by packet trains. A token bucket lets the head of a train through at any
 * speed, so only its second half is timed. Trains on one channel take under 1% of its airtime.
 */
final class RateMeter {
  /** Ethernet, IP and UDP headers, which take airtime too. */
  private static final int FRAME_OVERHEAD_BYTES = 42;

  private static final int TRAIN_BYTES = 23_000;
  private static final int MAX_CARS = 64;
  private static final long MAX_RATE_BPS = 1_000_000_000;
  private static final long ASSUMED_RATE_BPS = 10_000_000;
  private static final int FIRST_TRAINS = 5;
  private static final int MOST_FIRST_TRAINS = 20;

  /** A crowd's first trains are too many to hurry, and take one part in this many of its air. */
  private static final int CROWD_SPACING = 25;

  private final Node node;
  private final Link link;
  private final Timer sendTimer;
  private final Timer judgeTimer;
  private final Recent rates = new Recent(5);
  private long recalledBps;
  private int train;
  private int unansweredTrains;
  private long sentAt = Nanos.LONG_AGO;
  private long sentBits;

  private int incomingTrain = -1;
  private int lastIndex;
  private long lastArrival;
  private long tailBits;
  private long tailNanos;
  private int tailGaps;

  RateMeter(Node node, Link link) {
    this.node = node;
    this.link = link;
    this.sendTimer = node.scheduler().timer(this::tick);
    this.judgeTimer = node.scheduler().timer(this::judge);
  }

  /** The measured rate, or 0. In a crowd, a link has the others' until its turn comes. */
  long bitsPerSecond() {
    long own = ownBitsPerSecond();
    return own == 0 && link.local().crowded() ? link.local().firstRates().median(false) : own;
  }

  private long ownBitsPerSecond() {
    return rates.count() == 0 ? recalledBps : rates.median(true);
  }

  /** Starts from what an earlier run measured. */
  void recall(long bitsPerSecond) {
    recalledBps = bitsPerSecond;
  }

  void wake() {
    // The earliest of a crowd's links sets the time of the interface's first train.
    long spread = spacing() * (link.local().crowded() ? 4 : 1);
    sendTimer.within(50 * Nanos.MILLISECOND + node.jitter(spread));
  }

  void stop() {
    sendTimer.cancel();
    judgeTimer.cancel();
  }

  private void tick() {
    if (!link.up() || !link.probeable() || !node.settings().measures(Traits.Measure.RATE)) {
      return;
    }
    long now = node.now();
    long due = Math.max(sentAt + pause(), link.local().trainSentAt() + spacing());
    if (link.rateIsGiven()) {
      sendTimer.after(10 * Nanos.SECOND);
    } else if (due > now) {
      sendTimer.at(Math.min(due, now + Nanos.MINUTE) + node.jitter(spacing()));
    } else {
      send();
      sendTimer.after(Nanos.SECOND);
    }
  }

  private void send() {
    int size = link.local().payloadLimit();
    int frameBytes = size + link.local().signatureBytes() + FRAME_OVERHEAD_BYTES;
    // A fast link needs a longer train for its tail to last long enough to be timed.
    long bytes = Math.max(TRAIN_BYTES, bitsPerSecond() / 1500);
    int cars = (int) Math.min(MAX_CARS, bytes / frameBytes + 1);
    train = (train + 1) & 0xFFFF;
    unansweredTrains++;
    sentAt = node.now();
    sentBits = 8L * cars * frameBytes;
    link.local().trainSent();
    node.counters().add("probes.train-bytes", sentBits / 8);
    for (int index = 0; index < cars; index++) {
      link.send(new Probe.TrainCar(train, index, cars, size));
    }
  }

  private long airtime() {
    long rate =
        bitsPerSecond() > 0 ? bitsPerSecond() : ASSUMED_RATE_BPS >> Math.min(4, unansweredTrains);
    return Math.max(sentBits, 8L * TRAIN_BYTES) * Nanos.SECOND / rate;
  }

  /** The least time between trains on this interface, which bounds the first round of them. */
  private long spacing() {
    long neighbors = link.local().links().size();
    return (link.local().crowded() ? CROWD_SPACING : 2) * (neighbors + 1) * airtime();
  }

  /** The time between this link's trains, taking every link nearby to share the channel. */
  private long pause() {
    long neighbors = link.local().links().size();
    long share = airtime() * 110 * neighbors * (neighbors + 1);
    if (ownBitsPerSecond() == 0 && unansweredTrains < 3) {
      return Nanos.SECOND;
    }
    long settled = (link.busy() ? 1 : 10) * Nanos.MINUTE;
    long least = unsure() && unansweredTrains < 3 ? Nanos.SECOND : settled;
    return Math.max(least, Math.min(share, Math.max(60 * Nanos.MINUTE, 220 * airtime())));
  }

  /**
   * A router that is busy starting sends uneven trains, so the first ones go on until they agree.
   */
  private boolean unsure() {
    return rates.count() < FIRST_TRAINS
        || (rates.count() < MOST_FIRST_TRAINS && !rates.agreeWithin(15));
  }

  void result(Probe.TrainResult result) {
    if (result.train() == train && unansweredTrains > 0 && result.rateBps() > 0) {
      unansweredTrains = 0;
      rates.add(Math.min(MAX_RATE_BPS, result.rateBps()));
      if (rates.count() == 1) {
        link.local().firstRates().add(bitsPerSecond());
        List.copyOf(link.local().links()).forEach(Link::refresh);
      } else {
        link.refresh();
      }
    }
  }

  void arrived(Probe.TrainCar car, long arrivalNanos) {
    if (car.train() != incomingTrain) {
      incomingTrain = car.train();
      tailBits = 0;
      tailNanos = 0;
      tailGaps = 0;
      link.local().expectDelay();
    } else if (car.index() == lastIndex + 1 && 2 * car.index() > car.count()) {
      // A gap across a lost packet is left out: it may or may not hold that packet's airtime.
      tailBits += 8L * (car.size() + link.local().signatureBytes() + FRAME_OVERHEAD_BYTES);
      tailNanos += arrivalNanos - lastArrival;
      tailGaps++;
    }
    lastIndex = car.index();
    lastArrival = arrivalNanos;
    judgeTimer.after(car.index() + 1 == car.count() ? 0 : 300 * Nanos.MILLISECOND);
  }

  private void judge() {
    if (tailGaps >= 2 && tailNanos >= 0) {
      double rate = (double) tailBits * Nanos.SECOND / Math.max(1, tailNanos);
      link.send(new Probe.TrainResult(incomingTrain, (long) Math.min(MAX_RATE_BPS, rate)));
    }
    incomingTrain = -1;
  }
}
