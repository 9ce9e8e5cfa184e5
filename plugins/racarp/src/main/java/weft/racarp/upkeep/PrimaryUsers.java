package weft.racarp.upkeep;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import weft.core.forwarding.NextHop;
import weft.core.mode.LocalRadio;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.racarp.node.Link;
import weft.racarp.node.Links;
import weft.racarp.node.Node;
import weft.racarp.node.Outbox;
import weft.racarp.route.Origins;
import weft.racarp.route.Path;
import weft.racarp.route.Route;
import weft.racarp.route.RouteTable;
import weft.racarp.wire.Extension;
import weft.racarp.wire.Extension.Band;
import weft.racarp.wire.Message.RouteError;
import weft.racarp.wire.Message.RouteReply;
import weft.racarp.wire.Message.RouteRequest;
import weft.racarp.wire.Message.Unreachable;

/**
 * Tells the neighbours when a channel is barred here and when it is free again, and follows their
 * word (section 6.2 of the paper).
 */
public final class PrimaryUsers {
  private static final int ENABLE_ATTEMPTS = 4;
  private static final long ENABLE_WAIT = 500 * Nanos.MILLISECOND;

  /** A RREQ-E that is repeated until every neighbour on the channel has answered. */
  private static final class Enabling {
    final Set<Address> answered = new HashSet<>();
    int attempts;
  }

  private final Node node;
  private final Links links;
  private final RouteTable table;
  private final Origins origins;
  private final Outbox outbox;
  private final Set<String> barred = new HashSet<>();
  private final Map<String, Enabling> enabling = new TreeMap<>();
  private final Timer timer;

  public PrimaryUsers(Node node, Links links, RouteTable table, Origins origins, Outbox outbox) {
    this.node = node;
    this.links = links;
    this.table = table;
    this.origins = origins;
    this.outbox = outbox;
    this.timer = node.host().scheduler().timer(this::sendEnables);
  }

  /** Announces what has changed on this node's radios. */
  public void radiosChanged() {
    // The paths over a radio that has gone are asked for again when its links return.
    barred.removeIf(name -> !links.barred(name) && !links.usable(name));
    for (LocalRadio radio : links.radios()) {
      String name = radio.interfaceName();
      if (links.barred(name) && barred.add(name)) {
        enabling.remove(name);
        disable(radio);
      } else if (!links.barred(name) && barred.remove(name)) {
        enabling.put(name, new Enabling());
        timer.within(0);
      }
    }
  }

  /** The barred channel carries this last message too, for neighbours that hear no other. */
  private void disable(LocalRadio radio) {
    Unreachable self = new Unreachable(node.self(), ownSequence());
    RouteError error = new RouteError(RouteError.NO_DELETE, List.of(self), extensions(radio));
    outbox.broadcast(error, 1);
    outbox.broadcastOn(radio, error);
  }

  private void sendEnables() {
    Map<String, Enabling> open = new TreeMap<>();
    for (LocalRadio radio : links.radios()) {
      Enabling state = enabling.get(radio.interfaceName());
      if (state != null && (state.attempts == 0 || unanswered(radio, state))) {
        outbox.broadcastOn(
            radio,
            new RouteRequest(
                RouteRequest.DESTINATION_ONLY,
                0,
                node.host().random().nextInt(),
                node.self(),
                ownSequence(),
                node.self(),
                ownSequence(),
                extensions(radio)));
      }
      if (state != null && ++state.attempts < ENABLE_ATTEMPTS) {
        open.put(radio.interfaceName(), state);
        timer.after(ENABLE_WAIT);
      }
    }
    enabling.clear();
    enabling.putAll(open);
  }

  private boolean unanswered(LocalRadio radio, Enabling state) {
    for (Link link : links.allMeasured()) {
      if (link.hop().interfaceName().equals(radio.interfaceName())
          && !state.answered.contains(link.neighbor())) {
        return true;
      }
    }
    return false;
  }

  private List<Extension> extensions(LocalRadio radio) {
    return List.of(
        new Extension.Subtype(),
        new Band(node.self(), radio.radio().id(), radio.radio().channel()));
  }

  private int ownSequence() {
    return origins.sequence(Prefix.host(node.self()));
  }

  /** A RERR-D, which may come on any channel, and after its link has gone. */
  public void disabled(Band band) {
    for (Route route : table.all()) {
      table.rest(
          route,
          Path.State.DISABLED,
          path -> over(band, path) && path.state() != Path.State.EXPIRED);
    }
  }

  /** A RREQ-E for a radio. */
  public void enabled(Band band, NextHop from) {
    for (Route route : table.all()) {
      for (Path path : route.paths()) {
        if (over(band, path) && !path.live()) {
          path.enable(node.now());
        }
      }
    }
    outbox.send(
        from,
        new RouteReply(
            0,
            0,
            0,
            node.self(),
            ownSequence(),
            band.router(),
            0,
            List.of(new Extension.Subtype(), band)),
        1);
  }

  /** The RREP-E that answers this node's RREQ-E. */
  public void confirmed(Link from) {
    Enabling state = enabling.get(from.hop().interfaceName());
    if (state != null) {
      state.answered.add(from.neighbor());
    }
  }

  private static boolean over(Band band, Path path) {
    return path.link().neighbor().equals(band.router())
        && path.link().neighborRadio() == band.radio();
  }
}
