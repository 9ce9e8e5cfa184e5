package weft.racarp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Target;
import weft.core.mode.Forwarding;
import weft.core.mode.Mode;
import weft.core.mode.ModeHost;
import weft.core.mode.ModePlugin;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.settings.Settings;
import weft.core.time.Nanos;
import weft.core.virtual.DataPacket;
import weft.core.virtual.Walk;
import weft.racarp.wire.Codec;
import weft.racarp.wire.Message;
import weft.racarp.wire.Message.RouteError;
import weft.racarp.wire.Message.RouteReply;
import weft.racarp.wire.Message.RouteRequest;
import weft.racarp.wire.Message.Unreachable;

/**
 * A stand-in for a plain AODV node on the interface ch1, with the habits of ns-3's: it keeps host
 * routes only, drops extensions, starts from number 0 at once after a reboot, takes up only the
 * very next number, and gives up a neighbour that sends no hello within 2 s of its request.
 */
final class PlainAodv implements Mode {
  static final Address SUBNET = Address.parse("10.77.0.255");

  private static final String RADIO = "ch1";
  private static final long ACTIVE_ROUTE_TIMEOUT = 3 * Nanos.SECOND;
  private static final long PATH_DISCOVERY_TIME = 5600 * Nanos.MILLISECOND;
  private static final long DELETE_PERIOD = 15 * Nanos.SECOND;

  /** The modes "plain" and "silent", the second without hellos. */
  record Plugin(String name, Map<Address, PlainAodv> running)
      implements ModePlugin, ModePlugin.Setup {
    @Override
    public Setup configure(Settings section) {
      return this;
    }

    @Override
    public Traits traits() {
      return new Traits(Traits.Reach.ON_DEMAND, Set.of(), "", Set.of(Message.PORT));
    }

    @Override
    public Mode start(ModeHost host) {
      PlainAodv mode = new PlainAodv(host, name.equals("plain"));
      running.put(host.self(), mode);
      return mode;
    }
  }

  private record Entry(Address via, int sequence, int hops, long until) {}

  private final ModeHost host;
  private final Map<Address, Entry> routes = new TreeMap<>();
  private final Map<Address, Long> neighbors = new TreeMap<>();
  private final Map<Address, List<Bytes>> waiting = new HashMap<>();
  private final Set<List<Object>> seen = new HashSet<>();
  private int sequence;
  private int requestId;

  private PlainAodv(ModeHost host, boolean hellos) {
    this.host = host;
    if (hellos) {
      after(0, this::hello);
    }
  }

  private void hello() {
    send(SUBNET, new RouteReply(0, 0, 0, host.self(), sequence, host.self(), 2000, List.of()), 1);
    after(Nanos.SECOND, this::hello);
  }

  @Override
  public void contribute(Forwarding forwarding) {
    forwarding.route(ForwardingState.BASE, Scope.of(Prefix.all(false)), Target.Local.CAPTURE);
    routes.forEach(
        (to, entry) -> {
          if (valid(to) != null) {
            forwarding.route(
                ForwardingState.BASE,
                Scope.of(Prefix.host(to)),
                new Target.Via(new NextHop(RADIO, entry.via())));
          }
        });
  }

  /** A packet has passed this node. */
  void saw(Walk walk) {
    for (Address end : List.of(walk.packet().source(), walk.packet().destination())) {
      Entry entry = valid(end);
      if (entry != null) {
        long until = Math.max(entry.until(), now() + ACTIVE_ROUTE_TIMEOUT);
        put(end, new Entry(entry.via(), entry.sequence(), entry.hops(), until));
      }
    }
  }

  @Override
  public void captured(Bytes ipPacket) {
    DataPacket packet = DataPacket.parse(ipPacket);
    Address to = packet.destination();
    if (!packet.source().equals(host.self())) {
      send(SUBNET, new RouteError(0, List.of(new Unreachable(to, 0)), List.of()), 1);
    } else if (waiting.putIfAbsent(to, new ArrayList<>(List.of(ipPacket))) == null) {
      search(to, 3);
    } else {
      waiting.getOrDefault(to, new ArrayList<>()).add(ipPacket);
    }
  }

  private void search(Address to, int attempts) {
    Entry old = known(to);
    if (attempts == 0) {
      waiting.remove(to);
    } else if (waiting.containsKey(to)) {
      int flags = old == null ? RouteRequest.UNKNOWN_SEQUENCE : 0;
      int wanted = old == null ? 0 : old.sequence();
      send(
          SUBNET,
          new RouteRequest(flags, 0, ++requestId, to, wanted, host.self(), ++sequence, List.of()),
          35);
      after(Nanos.SECOND, () -> search(to, attempts - 1));
    }
  }

  @Override
  public void receive(Datagram datagram) {
    Address from = datagram.peer();
    Message message = Codec.decode(datagram.payload());
    if (message instanceof RouteRequest request) {
      request(request, from, datagram.ttl());
    } else if (message instanceof RouteReply reply) {
      reply(reply, from);
    } else if (message instanceof RouteError error) {
      lose(error.destinations().stream().map(Unreachable::destination).toList(), from);
    }
  }

  private void request(RouteRequest request, Address from, int ttl) {
    Address origin = request.originator();
    if (origin.equals(host.self()) || !seen.add(List.of(origin, request.id()))) {
      return;
    }
    after(PATH_DISCOVERY_TIME, () -> seen.remove(List.of(origin, request.id())));
    expectHello(from);
    int hops = request.hopCount() + 1;
    put(origin, new Entry(from, request.originatorSequence(), hops, now() + ACTIVE_ROUTE_TIMEOUT));
    if (request.destination().equals(host.self())) {
      sequence += request.destinationSequence() == sequence + 1 ? 1 : 0;
      send(from, new RouteReply(0, 0, 0, host.self(), sequence, origin, 6000, List.of()), 35);
    } else if (ttl > 1) {
      send(
          SUBNET,
          new RouteRequest(
              request.flags(),
              hops,
              request.id(),
              request.destination(),
              request.destinationSequence(),
              origin,
              request.originatorSequence(),
              List.of()),
          ttl - 1);
    }
  }

  private void reply(RouteReply reply, Address from) {
    Address to = reply.destination();
    int hops = reply.hopCount() + 1;
    long until = now() + reply.lifetimeMillis() * Nanos.MILLISECOND;
    Entry old = valid(to);
    put(
        to,
        new Entry(
            from,
            reply.destinationSequence(),
            hops,
            old == null ? until : Math.max(until, old.until())));
    Entry back = valid(reply.originator());
    if (reply.originator().equals(to)) {
      expectHello(from);
    } else if (back != null) {
      send(
          back.via(),
          new RouteReply(
              0,
              reply.prefixSize(),
              hops,
              to,
              reply.destinationSequence(),
              reply.originator(),
              reply.lifetimeMillis(),
              List.of()),
          35);
    }
  }

  private void expectHello(Address neighbor) {
    long deadline = now() + 2 * Nanos.SECOND;
    neighbors.put(neighbor, deadline);
    after(
        deadline - now(),
        () -> {
          if (neighbors.remove(neighbor, deadline)) {
            lose(List.copyOf(routes.keySet()), neighbor);
          }
        });
  }

  private void lose(List<Address> destinations, Address via) {
    List<Unreachable> lost = new ArrayList<>();
    for (Address to : destinations) {
      Entry entry = valid(to);
      if (entry != null && entry.via().equals(via)) {
        put(to, new Entry(via, entry.sequence(), entry.hops(), now()));
        lost.add(new Unreachable(to, entry.sequence()));
      }
    }
    if (!lost.isEmpty()) {
      send(SUBNET, new RouteError(0, lost, List.of()), 1);
    }
  }

  private void put(Address to, Entry entry) {
    routes.put(to, entry);
    host.forwardingChanged();
    after(entry.until() - now(), host::forwardingChanged);
    List<Bytes> packets = valid(to) == null ? null : waiting.remove(to);
    if (packets != null) {
      packets.forEach(host::inject);
    }
  }

  private @Nullable Entry known(Address to) {
    Entry entry = routes.get(to);
    return entry != null && now() < entry.until() + DELETE_PERIOD ? entry : null;
  }

  private @Nullable Entry valid(Address to) {
    Entry entry = routes.get(to);
    return entry != null && now() < entry.until() ? entry : null;
  }

  private void send(Address to, Message message, int ttl) {
    host.send(new Datagram(RADIO, to, Message.PORT, ttl, Codec.encode(message)));
  }

  private void after(long nanos, Runnable action) {
    host.scheduler().timer(action).after(nanos);
  }

  private long now() {
    return host.scheduler().now();
  }

  @Override
  public void explain(Address address, Request request, Report report) {}
}
