package weft.core.link;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import weft.core.config.RouterSettings;
import weft.core.link.Airtime.Priority;
import weft.core.net.Bytes;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Batches;
import weft.core.wire.Hello;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.TimeByte;
import weft.core.wire.WeftHello;

/**
 * Sends one interface's hellos: quickly after a change, and ever more slowly while none follows,
 * like Trickle (RFC 6206). The airtime budget holds back all but those at the steady interval.
 */
final class HelloSender {
  /** What nobody acknowledges is sent this many times. */
  static final int COPIES = 3;

  /** From here, with this growth, a new link has sixteen packets to measure by within 6 s. */
  private static final long FIRST_INTERVAL = 100 * Nanos.MILLISECOND;

  private static final double GROWTH = 1.15;

  /** olsrd measures loss over this long, and a link should outlast its measurement. */
  static final long MIN_VALIDITY = 32 * Nanos.SECOND;

  /** A link that loses half of all hellos lets them run out once in 256 times. */
  private static final int HELLOS_PER_VALIDITY = 8;

  /** A tenth of an interval keeps neighbours from sending in step (RFC 5148). */
  private static final int JITTER = 10;

  /** Broadcasts go at the basic rate, which may be as slow as this. */
  private static final long BASIC_BPS = 1_000_000;

  private final Node node;
  private final MeshInterface local;
  private final Supplier<List<Hello.Entry>> entries;
  private final BooleanSupplier watchful;
  private final IntSupplier digest;
  private final Timer timer;
  private long interval = FIRST_INTERVAL;
  private long sentAt = Nanos.LONG_AGO;
  private long spacing;
  private int solicitations;
  private boolean news;

  /** While {@code watchful}, hellos come twice as often: some link loses them, or has no probes. */
  HelloSender(
      Node node,
      MeshInterface local,
      Supplier<List<Hello.Entry>> entries,
      BooleanSupplier watchful,
      IntSupplier digest) {
    this.node = node;
    this.local = local;
    this.entries = entries;
    this.watchful = watchful;
    this.digest = digest;
    this.timer = node.scheduler().timer(this::sendHello);
  }

  /** The interface starts to send, or starts again. */
  void start() {
    solicitations = COPIES;
    interval = FIRST_INTERVAL;
    timer.after(0);
  }

  /** A new neighbour needs packets to measure by. */
  void hurry() {
    interval = FIRST_INTERVAL;
    nudge();
  }

  /** What a hello says has changed. */
  void nudge() {
    interval = Math.min(interval, Nanos.SECOND);
    news = true;
    timer.by(Math.max(node.now(), allowedAt(sentAt)) + node.jitter(spacing / JITTER));
  }

  /** When a hello with news may follow one at some moment. */
  long allowedAt(long lastAt) {
    return Math.max(lastAt + spacing, local.airtime().availableAt(Priority.NEWS));
  }

  /** Shows the new digest once a flood has had time to pass, to any neighbour that missed it. */
  void showDigest(long pauseNanos) {
    if (watchful.getAsBoolean()) {
      // That hello may be lost just as the flood was.
      interval = Math.min(interval, Math.max(pauseNanos, COPIES * FIRST_INTERVAL));
    }
    long passed = Math.max(FIRST_INTERVAL, spacing);
    long allowed = local.airtime().availableAt(Priority.HASTE);
    timer.by(Math.max(node.now() + passed, allowed) + node.jitter(passed));
  }

  /** Sends a hello now if one is waiting, so that a flood that follows finds its relays chosen. */
  void flush() {
    if (news && local.airtime().availableAt(Priority.NEWS) <= node.now()) {
      sendHello();
    }
  }

  void stop() {
    timer.cancel();
  }

  private void sendHello() {
    timer.cancel();
    if (!local.active() || !node.identified()) {
      return;
    }
    List<Hello.Entry> listed = entries.get();
    long steady = node.settings().olsr().helloNanos() / (watchful.getAsBoolean() ? 2 : 1);
    long allowed = Math.max(spacing, local.airtime().availableAt(Priority.HASTE) - node.now());
    interval = Math.min(steady, node.unhurried(Math.max((long) (interval * GROWTH), allowed)));
    // The stated interval is rounded down on the wire, and a hello must never be later than it.
    long stated = TimeByte.decode(TimeByte.encode(interval));
    timer.after(stated - node.jitter(stated / JITTER));
    int bytes = send(listed, solicitations > 0 ? WeftHello.SOLICIT : 0, 0);
    Priority priority = news ? Priority.NEWS : Priority.HASTE;
    spacing = local.airtime().spacing(local.spend(priority, 1, bytes, BASIC_BPS));
    sentAt = node.now();
    news = false;
    solicitations = Math.max(0, solicitations - 1);
  }

  /** Sends a hello at once, and gives its bytes. */
  int send(List<Hello.Entry> listed, int flags, int holdMillis) {
    RouterSettings settings = node.settings();
    long validity = Math.max(MIN_VALIDITY, HELLOS_PER_VALIDITY * settings.olsr().helloNanos());
    int willingness = settings.onDemand() ? Hello.WILL_NEVER : settings.olsr().willingness();
    int allFlags =
        flags
            | (settings.onDemand() ? WeftHello.ON_DEMAND : 0)
            | (node.warmingUp() ? WeftHello.WARMING_UP : 0);
    int cost = local.settings().costPercent();
    Bytes extension =
        new WeftHello(node.run(), local.id(), allFlags, digest.getAsInt(), cost, holdMillis)
            .encode();
    int room =
        local.payloadLimit()
            - Packet.HEADER_BYTES
            - WeftHello.MAX_MESSAGE_BYTES
            - Message.HEADER_BYTES
            - Hello.OVERHEAD_BYTES;
    int bytes = 0;
    for (List<Hello.Entry> fragment :
        listed.isEmpty() ? List.of(listed) : Batches.of(listed, entry -> Hello.ENTRY_BYTES, room)) {
      node.counters().count("hellos.sent");
      Bytes hello = new Hello(interval, willingness, fragment).encode();
      bytes +=
          local.sendHello(
              List.of(
                  node.message(Message.LQ_HELLO, validity, 1, hello),
                  node.message(Message.WEFT_HELLO, validity, 1, extension)));
    }
    return bytes;
  }
}
