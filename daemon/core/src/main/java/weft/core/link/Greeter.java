package weft.core.link;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.config.RouterSettings;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.node.Node;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.core.time.Throttle;
import weft.core.time.Timer;
import weft.core.wire.Batches;
import weft.core.wire.Hello;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.TimeByte;
import weft.core.wire.WeftHello;

/**
 * Sends one interface's hellos: quickly after a change, and ever more slowly while none follows.
 */
final class Greeter {
  private static final long FIRST_INTERVAL = 100 * Nanos.MILLISECOND;
  private static final double GROWTH = 1.15;
  private static final long MIN_VALIDITY = 32 * Nanos.SECOND;
  private static final int SOLICITATIONS = 3;

  /** So many hellos may come faster than the {@link #sustained} pace. */
  private static final int HASTY_HELLOS = 24;

  private final Node node;
  private final MeshInterface local;
  private final Timer periodic;
  private final Throttle triggered;
  private final Throttle digestChanged;
  private final Allowance haste = new Allowance(HASTY_HELLOS);

  /** The links that have just been removed, with how many more hellos are to say so. */
  private final Map<Link, Integer> departed = new LinkedHashMap<>();

  private long interval = FIRST_INTERVAL;
  private int solicitations;
  private boolean digestIsNew;

  Greeter(Node node, MeshInterface local) {
    this.node = node;
    this.local = local;
    this.periodic = node.scheduler().timer(this::greet);
    this.triggered =
        new Throttle(
            node.scheduler(), 4, () -> Math.max(crowded(20), sustained() / 2), this::greet);
    this.digestChanged =
        new Throttle(
            node.scheduler(), 2, () -> Math.max(10 * crowded(20), 2 * sustained()), this::greet);
  }

  /** The interface starts to send, or starts again. */
  void start() {
    solicitations = SOLICITATIONS;
    interval = FIRST_INTERVAL;
    periodic.after(0);
  }

  /** A new neighbour needs packets to measure by. */
  void hurry() {
    interval = FIRST_INTERVAL;
    nudge();
  }

  /** What a hello says has changed. */
  void nudge() {
    interval = Math.min(interval, Nanos.SECOND);
    triggered.requestAfter(node.jitter(crowded(20) / 20));
  }

  /** Shows the new digest once a flood has had time to pass, to any neighbour that missed it. */
  void showDigest() {
    digestIsNew = true;
    digestChanged.requestAfter(crowded(20) + node.jitter(crowded(20)));
  }

  void stop() {
    periodic.cancel();
    triggered.cancel();
    digestChanged.cancel();
  }

  /**
   * A link is about to be removed. A neighbour that still hears this node would keep its end until
   * the last hello that named it runs out, so the next ones name it as lost (RFC 3626, 7.1.1).
   */
  void depart(Link link) {
    if (local.active() && link.state() != Link.State.LOST) {
      departed.put(link, Neighborhood.FAREWELL_COPIES);
    }
  }

  /** Tells the neighbours that all links are gone. */
  void sayGoodbye(int flags) {
    List<Hello.Entry> lost =
        local.links().stream()
            .map(
                link ->
                    new Hello.Entry(
                        link.address(), Hello.LinkState.LOST, Hello.Role.NONE, link.helloQuality()))
            .toList();
    send(lost, flags, 0);
  }

  /** Asks the neighbours to keep the links while this node restarts. */
  void askToHold(Duration hold) {
    send(entries(), 0, (int) Math.max(1, Math.min(Integer.MAX_VALUE, hold.toMillis())));
  }

  /** Sends a hello now if one is waiting, so that a flood that follows finds its relays chosen. */
  void flush() {
    triggered.expedite(crowded(20) / 20);
  }

  private void greet() {
    if (!local.active() || !node.identified()) {
      departed.clear();
      stop();
      return;
    }
    List<Hello.Entry> entries = entries();
    departed.replaceAll((link, left) -> left - 1);
    departed.values().removeIf(left -> left == 0);
    stop();
    if (digestIsNew && lossy()) {
      // This hello may be lost just as the flood was.
      interval = Math.min(interval, 3 * FIRST_INTERVAL);
    }
    digestIsNew = false;
    boolean watchful = lossy() || local.links().stream().anyMatch(Link::foreign);
    long slowest = node.settings().olsr().helloNanos() / (watchful ? 2 : 1);
    haste.take(node.now(), sustained());
    long least =
        Math.max(crowded(25), haste.availableAt(sustained()) > node.now() ? sustained() : 0);
    interval = Math.min(slowest, Math.max((long) (interval * GROWTH), least));
    // The stated interval is rounded down on the wire, and a hello must never be later than it.
    long stated = TimeByte.decode(TimeByte.encode(interval));
    periodic.after(stated - node.jitter(stated / 10));
    send(entries, solicitations > 0 ? WeftHello.SOLICIT : 0, 0);
    solicitations = Math.max(0, solicitations - 1);
  }

  private boolean lossy() {
    for (Link link : local.links()) {
      if (link.symmetric() && link.roundTripLoss() > 0.1) {
        return true;
      }
    }
    return false;
  }

  /** The pause that lasting change cannot shorten. More neighbours send more and longer hellos. */
  private long sustained() {
    long links = local.links().size();
    return Math.min(node.settings().olsr().helloNanos(), links * links * 40 * Nanos.MILLISECOND);
  }

  /** A pause that grows with the number of neighbours, who all share the channel. */
  private long crowded(int millisEach) {
    return (local.links().size() + 1L) * millisEach * Nanos.MILLISECOND;
  }

  private List<Hello.Entry> entries() {
    Neighborhood all = local.neighborhood();
    Map<Address, Hello.Role> roles = all.roles();
    Map<Address, Hello.Entry> entries = new LinkedHashMap<>();
    Set<Address> covered = new HashSet<>();
    for (Link link : local.links()) {
      Hello.LinkState state =
          switch (link.state()) {
            case UP, POOR -> Hello.LinkState.SYMMETRIC;
            case ONE_WAY -> Hello.LinkState.HEARD;
            case LOST, SILENCED, NO_CARRIER -> Hello.LinkState.LOST;
          };
      Hello.Role role = roles.getOrDefault(link.neighbor(), Hello.Role.NONE);
      entries.put(
          link.address(), new Hello.Entry(link.address(), state, role, link.helloQuality()));
      covered.add(link.neighbor());
    }
    for (Link link : departed.keySet()) {
      Hello.Role role = roles.getOrDefault(link.neighbor(), Hello.Role.NONE);
      entries.putIfAbsent(
          link.address(),
          new Hello.Entry(link.address(), Hello.LinkState.LOST, role, link.helloQuality()));
    }
    // A restarted node leaves out the neighbours elsewhere until it has heard those here: one that
    // has the same address on both would otherwise read that this link is gone.
    if (!node.warmingUp()) {
      for (Link link : all.links()) {
        if (link.symmetric() && covered.add(link.neighbor())) {
          Hello.Role role = roles.getOrDefault(link.neighbor(), Hello.Role.NEIGHBOR);
          entries.putIfAbsent(
              link.address(),
              new Hello.Entry(
                  link.address(), Hello.LinkState.UNSPECIFIED, role, link.helloQuality()));
        }
      }
    }
    return List.copyOf(entries.values());
  }

  private void send(List<Hello.Entry> entries, int flags, int holdMillis) {
    RouterSettings settings = node.settings();
    long validity = Math.max(MIN_VALIDITY, 8 * settings.olsr().helloNanos());
    int willingness = settings.onDemand() ? Hello.WILL_NEVER : settings.olsr().willingness();
    int allFlags =
        flags
            | (settings.onDemand() ? WeftHello.ON_DEMAND : 0)
            | (node.warmingUp() ? WeftHello.WARMING_UP : 0);
    Bytes extension =
        new WeftHello(
                node.run(),
                local.id(),
                allFlags,
                local.neighborhood().digest(),
                local.settings().costPercent(),
                holdMillis)
            .encode();
    int room =
        local.payloadLimit()
            - Packet.HEADER_BYTES
            - WeftHello.MAX_MESSAGE_BYTES
            - Message.HEADER_BYTES
            - Hello.OVERHEAD_BYTES;
    List<List<Hello.Entry>> fragments =
        entries.isEmpty()
            ? List.of(entries)
            : Batches.of(entries, entry -> Hello.ENTRY_BYTES, room);
    for (List<Hello.Entry> fragment : fragments) {
      node.counters().count("hellos.sent");
      local.sendPacket(
          List.of(
              node.message(
                  Message.LQ_HELLO,
                  validity,
                  1,
                  new Hello(interval, willingness, fragment).encode()),
              node.message(Message.WEFT_HELLO, validity, 1, extension)));
    }
  }
}
