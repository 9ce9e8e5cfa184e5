package weft.core.link;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import weft.core.link.Airtime.Priority;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.core.net.Rate;
import weft.core.node.Node;
import weft.core.spectrum.Reading;
import weft.core.spectrum.Spectrum;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Probe;

/**
 * One link's rate: the operator's figure, else the driver's unless the link has carried more, else
 * what packet trains measure. It also times the neighbour's trains.
 */
final class RateMeter {
  /** Sixteen full packets, so that the timed half lies beyond a shaper's usual burst. */
  static final int TRAIN_BYTES = 23_000;

  /** Four full packets show whether a driver is far off. */
  private static final int CHECK_BYTES = TRAIN_BYTES / 4;

  /** Ethernet, IP and UDP headers, which take airtime too. */
  private static final int HEADER_BYTES = 42;

  /** A fast link needs a longer train, for its tail to last long enough to be timed. */
  private static final long LEAST_TRAIN_NANOS = 5 * Nanos.MILLISECOND;

  private static final int MOST_PACKETS = 64;

  /**
   * Every third packet is as small as a TCP acknowledgement. On 802.11 that takes half as long as a
   * full one, and TCP sends one for every two.
   */
  private static final int ACK_EVERY = 3;

  private static final int ACK_BYTES = 24;

  /** Beyond this, a train measures the processor. */
  private static final long MAX_RATE_BPS = 1_000_000_000;

  /** How long a train's next packet may take, at 40 kbit/s, and Minstrel to use what it learnt. */
  private static final long RESULT_WAIT = 300 * Nanos.MILLISECOND;

  /** A driver is read every second. A source that reports less often has done its own smoothing. */
  private static final long SMOOTHED_WITHIN = 2 * Nanos.SECOND;

  private static final long BUSY_PAUSE = Nanos.MINUTE;

  /** That is 40 B/s, about what the hellos cost. */
  private static final long IDLE_PAUSE = 10 * Nanos.MINUTE;

  /**
   * Beyond this ETX, one frame in eight uses up 802.11's seven tries. A full train would then hold
   * the radio for half a second, to show a rate that the loss outweighs.
   */
  private static final long MOST_ETX = 4 * LinkMetrics.ETX_ONE;

  private final Node node;
  private final MeshInterface local;
  private final Address address;
  private final LongSupplier etx;
  private final Capacity measured = new Capacity();
  private final Capacity reverse = new Capacity();
  private final Timer trainEnd;
  private final long bornAt;
  private Capacity driven = new Capacity();
  private Spectrum.@Nullable Sample<Reading.Stations> reading;
  private int train;
  private long retryPause = RESULT_WAIT;
  private boolean awaited;
  private long sentAt = Nanos.LONG_AGO;
  private int incomingTrain = -1;
  private Dispersion incoming = new Dispersion();

  RateMeter(Node node, MeshInterface local, Address address, LongSupplier etx) {
    this.etx = etx;
    this.node = node;
    this.local = local;
    this.address = address;
    this.bornAt = node.now();
    this.trainEnd = node.scheduler().timer(this::answer);
  }

  Capacity measured() {
    return measured;
  }

  /** 0 if it is unknown. */
  long bitsPerSecond() {
    Rate configured = local.settings().rate();
    return configured != null
        ? configured.bitsPerSecond()
        : fromDriver()
            ? driven.bitsPerSecond()
            : measured.bitsPerSecond(reverse, (double) LinkMetrics.ETX_ONE / etx.getAsLong());
  }

  /**
   * ETX takes the losses of the two directions to be independent. A fade causes both at once, and
   * so is counted twice. The mesh is told a rate that makes up for one of the two in ETT.
   */
  long advertisedBps() {
    boolean fades =
        local.settings().rate() == null && (fromDriver() ? driven : measured).scatters();
    double excess = (double) Math.min(MOST_ETX, etx.getAsLong()) / LinkMetrics.ETX_ONE;
    return (long) (bitsPerSecond() * (fades ? Math.sqrt(excess) : 1));
  }

  /** Null if the rate is unknown. */
  @Nullable String source() {
    if (local.settings().rate() != null) {
      return "configured";
    } else if (reading != null && fromDriver()) {
      return reading.source();
    }
    return measured.bitsPerSecond() > 0 ? "packet-pair" : null;
  }

  private boolean fromDriver() {
    return driven.bitsPerSecond() > 0 && !measured.refutes(driven.bitsPerSecond());
  }

  /** Takes the driver's latest rate. It dips in fades and collisions, so it is filtered too. */
  void readDriver() {
    Spectrum.Sample<Reading.Stations> latest = local.reading(Reading.Stations.class).orElse(null);
    Rate rate = latest == null ? null : latest.reading().rates().get(address);
    if (latest == null || rate == null || rate.bitsPerSecond() < Advertised.RATE_UNIT_BPS) {
      driven = new Capacity();
    } else if (!latest.equals(reading)) {
      long before = driven.bitsPerSecond();
      if (reading != null && latest.takenAt() - reading.takenAt() > SMOOTHED_WITHIN) {
        driven = new Capacity();
      }
      driven.add(rate.bitsPerSecond());
      if (measured.refutes(driven.bitsPerSecond()) && !measured.refutes(before)) {
        measured.doubt();
      }
    }
    reading = latest;
  }

  /**
   * When the next train is due. Trains that get no result come ever more slowly, and the check of a
   * driver's rate gives way to traffic.
   */
  long dueAt(boolean busy) {
    if (local.settings().rate() != null) {
      return Nanos.NEVER;
    } else if (fromDriver() && local.congested()) {
      return Math.max(bornAt, sentAt) + IDLE_PAUSE;
    }
    long steady = busy ? BUSY_PAUSE : IDLE_PAUSE;
    return sentAt + (measured.confirmed() && !awaited ? steady : Math.min(steady, retryPause));
  }

  Priority priority() {
    boolean trusted = fromDriver() && !local.driverDoubted();
    return trusted || etx.getAsLong() > MOST_ETX ? Priority.CHECK : Priority.TRAIN;
  }

  /** Gives the train's airtime. */
  long sendTrain() {
    int size = local.payloadLimit();
    int frameBytes = size + local.signatureBytes() + HEADER_BYTES;
    long rate = measured.bitsPerSecond();
    long least = priority() == Priority.CHECK ? CHECK_BYTES : TRAIN_BYTES;
    long bytes = Math.max(least, rate * LEAST_TRAIN_NANOS / Nanos.SECOND / Byte.SIZE);
    int full = (int) Math.min(MOST_PACKETS, bytes / frameBytes + 1);
    int count = full * ACK_EVERY / (ACK_EVERY - 1);
    train = (char) (train + 1);
    retryPause = awaited ? Math.min(IDLE_PAUSE, 2 * retryPause) : RESULT_WAIT;
    awaited = true;
    sentAt = node.now();
    node.counters().add("probes.train-bytes", (long) full * frameBytes);
    for (int index = 0; index < count; index++) {
      int length = index % ACK_EVERY == 0 ? ACK_BYTES : size;
      local.send(address, new Probe.TrainPacket(train, index, count, length));
    }
    return local.spend(
        priority(), count, full * frameBytes / count, rate > 0 ? rate : bitsPerSecond());
  }

  void result(Probe.TrainResult result) {
    if (awaited && result.train() == train && result.rateBps() > 0) {
      awaited = false;
      node.notices()
          .detail("train", "a train to " + address + " measured " + new Rate(result.rateBps()));
      if (fromDriver() && Capacity.exceeds(result.rateBps(), driven.bitsPerSecond())) {
        local.doubtDriver();
      }
      measured.add(Math.min(MAX_RATE_BPS, result.rateBps()));
    }
  }

  void arrived(Probe.TrainPacket packet, long arrivalNanos) {
    if (packet.train() != incomingTrain) {
      incomingTrain = packet.train();
      incoming = new Dispersion();
    }
    long bits = Byte.SIZE * (packet.size() + local.signatureBytes() + (long) HEADER_BYTES);
    incoming.arrived(packet.index(), packet.count(), bits, arrivalNanos);
    trainEnd.after(packet.index() + 1 == packet.count() ? 0 : RESULT_WAIT);
  }

  void stop() {
    trainEnd.cancel();
  }

  private void answer() {
    long rate = Math.min(MAX_RATE_BPS, incoming.bitsPerSecond());
    if (rate > 0) {
      local.send(address, new Probe.TrainResult(incomingTrain, rate));
      reverse.add(rate);
    }
    incoming = new Dispersion();
  }
}
