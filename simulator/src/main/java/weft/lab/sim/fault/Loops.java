package weft.lab.sim.fault;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import weft.core.forwarding.ForwardingState;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualNode;

/**
 * Watches for loops throughout. Whenever a node's forwarding changes, a packet to each target that
 * it concerns is followed from every node, so a loop is seen however short it is.
 */
final class Loops {
  /** The longest that a loop may last after a failure on lossless links. */
  private static final long LIMIT = Nanos.SECOND;

  /** A loop also ends when one of its links is cut, which changes no table. */
  private static final Duration LOOK_AGAIN = Duration.ofMillis(10);

  /** Flows to each target, so that more than one of a group's next hops is taken. */
  private static final int FLOWS = 3;

  /** The worst that a mesh has been through, the mildest first. */
  enum Cause {
    /** Nothing has failed. */
    CHANGE,
    /** Nothing has failed, but the destination has just come or is going. */
    ARRIVAL,
    /** Links or nodes have failed, and the others lose nothing. */
    FAILURE,
    /** Some links lose some of the routers' packets. */
    LOSS,
    /** A kernel has forwarded while its daemon was away or stalled, or a neighbour has lied. */
    STALL
  }

  /** One packet's loop, from its beginning to its end. */
  record Loop(Cause cause, long nanos, String text) {}

  private record Open(long since, boolean arrival, Scope target, String text) {}

  private final Rig rig;
  private final Story story;
  private final List<Scope> targets;
  private final Timer again;
  private final Map<VirtualNode, ForwardingState> states = new HashMap<>();
  private final Map<Scope, Long> firstRouteAt = new HashMap<>();
  private final Map<DataPacket, Open> open = new LinkedHashMap<>();
  private final List<Loop> ended = new ArrayList<>();
  private Cause cause;

  Loops(Rig rig, Story story, Cause cause) {
    this.rig = rig;
    this.story = story;
    this.cause = cause;
    this.targets = rig.world.targets();
    this.again = rig.mesh.scheduler().timer(this::lookAgain);
    rig.mesh.nodes().forEach(node -> states.put(node, node.forwarding()));
    rig.mesh.onForwarding(this::changed);
  }

  void suffer(Cause worse) {
    cause = worse.compareTo(cause) > 0 ? worse : cause;
  }

  /** All loops so far; those that go on are taken to end now. */
  List<Loop> all() {
    List<Loop> all = new ArrayList<>(ended);
    open.values().forEach(loop -> all.add(end(loop)));
    return all;
  }

  List<Finding> check() {
    return all().stream()
        .filter(
            loop ->
                loop.cause() == Cause.CHANGE
                    || (loop.cause().compareTo(Cause.FAILURE) <= 0 && loop.nanos() > LIMIT))
        .map(loop -> new Finding(Finding.Check.LOOP, loop.text()))
        .toList();
  }

  private void changed(VirtualNode node) {
    ForwardingState after = node.forwarding();
    ForwardingState before = Objects.requireNonNull(states.put(node, after));
    boolean all =
        !before.rules().equals(after.rules())
            || !before.groups().equals(after.groups())
            || !before.edits().equals(after.edits())
            || targets.stream()
                .anyMatch(
                    target -> target.destination().length() == 0 && differ(before, after, target));
    for (Scope target : targets) {
      if (routes(after, target) && !routes(before, target)) {
        firstRouteAt.put(target, rig.mesh.now());
      }
      if (all || differ(before, after, target)) {
        for (int port = after.groups().isEmpty() ? 1 : FLOWS; port > 0; port--) {
          look(target, Journey.of(rig.world.sites().get(0), target, port).packet());
        }
      }
    }
    for (Site site : rig.world.sites()) {
      for (Site.Booking booking : site.bookings) {
        booking
            .bothWays()
            .forEach(packet -> look(Scope.of(Prefix.host(packet.destination())), packet));
      }
    }
  }

  private static boolean differ(ForwardingState before, ForwardingState after, Scope target) {
    return !before.tables().keySet().equals(after.tables().keySet())
        || after.tables().keySet().stream()
            .anyMatch(
                table ->
                    !Objects.equals(
                        before.routes(table).get(target), after.routes(table).get(target)));
  }

  private static boolean routes(ForwardingState state, Scope target) {
    return state.routes(ForwardingState.BASE).containsKey(target);
  }

  private void look(Scope target, DataPacket packet) {
    List<VirtualNode> nodes = rig.mesh.loop(packet);
    long now = rig.mesh.now();
    if (nodes.isEmpty()) {
      Open loop = open.remove(packet);
      // Two nodes that change in one instant leave no time for a packet.
      if (loop != null && loop.since() < now) {
        ended.add(end(loop));
        story.tell("a loop ends: " + end(loop).text());
      }
    } else if (!open.containsKey(packet)) {
      boolean arrival =
          now - firstRouteAt.getOrDefault(target, Nanos.LONG_AGO) < LIMIT
              || !nodes.stream().allMatch(node -> routes(node.forwarding(), target));
      String text =
          "packets to "
              + packet.destination()
              + " port "
              + packet.destinationPort()
              + " went round "
              + nodes;
      open.put(packet, new Open(now, arrival, target, text));
      again.within(LOOK_AGAIN.toNanos());
    }
  }

  private void lookAgain() {
    new LinkedHashMap<>(open).forEach((packet, loop) -> look(loop.target(), packet));
    if (!open.isEmpty()) {
      again.within(LOOK_AGAIN.toNanos());
    }
  }

  private Loop end(Open loop) {
    long nanos = rig.mesh.now() - loop.since();
    return new Loop(
        cause == Cause.CHANGE && loop.arrival() ? Cause.ARRIVAL : cause,
        nanos,
        String.format(
            Locale.ROOT, "%s for %.4f s from %.4f", loop.text(), nanos / 1e9, loop.since() / 1e9));
  }
}
