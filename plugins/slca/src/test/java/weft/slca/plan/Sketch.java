package weft.slca.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.Flow;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.Graph;
import weft.core.graph.Vertex;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.core.net.LinkType;
import weft.core.net.Prefix;
import weft.core.net.Radio;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.slca.bulletin.Board;
import weft.slca.bulletin.Bulletin;
import weft.slca.bulletin.BulletinCodec;
import weft.slca.bulletin.Exit;
import weft.slca.load.Outflow;
import weft.slca.reservation.Conversation;
import weft.slca.reservation.Reservation;
import weft.slca.reservation.Terms;

/** A mesh as its advertisements describe it. Node n has the address 10.77.0.0 + n + 1. */
final class Sketch {
  static final Policy POLICY = new Policy(256, 50);

  final List<Arc> arcs = new ArrayList<>();
  final List<Reservation> reservations = new ArrayList<>();
  private final int size;
  private final List<Destination> networks = new ArrayList<>();
  private final Map<Integer, List<Bulletin.Load>> loads = new HashMap<>();
  Policy policy = POLICY;

  Sketch(int size) {
    this.size = size;
  }

  /** Connected, with lossy, lopsided and parallel links, and few enough rates to make ties. */
  static Sketch random(Random random, int size, int links) {
    Sketch sketch = new Sketch(size);
    for (int link = 1; link <= links; link++) {
      int from = link < size ? link : random.nextInt(size);
      int to = link < size ? random.nextInt(link) : (from + 1 + random.nextInt(size - 1)) % size;
      int quality = random.nextInt(4) == 0 ? 150 + random.nextInt(100) : 255;
      long rate = 6_000_000L * (1 + random.nextInt(4));
      long back = random.nextInt(4) == 0 ? rate / 2 : rate;
      sketch.link(
          from,
          to,
          new LinkMetrics(quality, 255, 100, rate, 0, 0),
          new LinkMetrics(255, quality, 100, back, 0, 0),
          true);
    }
    return sketch;
  }

  static Address address(int node) {
    return Address.v4(Address.parse("10.77.0.1").toInt() + node);
  }

  int size() {
    return size;
  }

  Sketch link(int from, int to, double mbit) {
    LinkMetrics metrics = LinkMetrics.clean(Rate.mbit(mbit));
    return link(from, to, metrics, metrics, true);
  }

  Sketch link(int from, int to, LinkMetrics there, LinkMetrics back, boolean v6) {
    int id = arcs.size() + 1;
    Radio radio =
        new Radio(
            id,
            LinkType.WIRED,
            null,
            id,
            Radio.UNKNOWN,
            false,
            false,
            v6 ? Address.parse("fe80::1") : null);
    arcs.add(new Arc(from, to, radio, radio, there, back, there.etx()));
    arcs.add(new Arc(to, from, radio, radio, back, there, back.etx()));
    return this;
  }

  Sketch announce(String scope, Integer... nodes) {
    networks.add(new Destination(List.of(nodes), List.of(Scope.parse(scope))));
    return this;
  }

  /** A UDP reservation by {@code from}, later than all before and with a port of its own. */
  Sketch reserve(int from, int to, double mbit, int priority) {
    return reserve(
        from,
        udp(address(from), address(to), 5000 + reservations.size()),
        mbit,
        priority,
        reservations.size());
  }

  Sketch reserve(
      int originator, Conversation conversation, double mbit, int priority, long logicalTime) {
    Reservation.Key key = new Reservation.Key(address(originator), reservations.size());
    reservations.add(
        new Reservation(key, logicalTime, new Terms(conversation, Rate.mbit(mbit), priority, 0)));
    return this;
  }

  static Conversation udp(Address from, Address to, int port) {
    return new Conversation(from, to, Conversation.Protocol.UDP, 0, port);
  }

  /** Best-effort traffic to a node, or with none a reserved flow's excess, along some arcs. */
  Sketch load(List<Arc> path, @Nullable Integer destination, long since, double mbit) {
    for (Arc arc : path) {
      Exit exit = new Exit(address(arc.to()), arc.fromRadio().id(), arc.toRadio().id());
      Prefix prefix = destination == null ? null : Prefix.host(address(destination));
      loads
          .computeIfAbsent(arc.from(), absent -> new ArrayList<>())
          .add(new Bulletin.Load(exit, prefix, since, Rate.mbit(mbit).bitsPerSecond()));
    }
    return this;
  }

  Sketch unload() {
    loads.clear();
    return this;
  }

  List<Arc> along(int... nodes) {
    return IntStream.range(1, nodes.length)
        .mapToObj(
            i ->
                arcs.stream()
                    .filter(arc -> arc.from() == nodes[i - 1] && arc.to() == nodes[i])
                    .findFirst()
                    .orElseThrow())
        .toList();
  }

  /** The view of a node that has heard of these reservations. */
  MeshView view(int self, List<Reservation> heard) {
    List<Vertex> vertices = new ArrayList<>();
    List<Destination> destinations = new ArrayList<>(networks);
    for (int node = 0; node < size; node++) {
      Address id = address(node);
      List<Bulletin.Claim> claims =
          heard.stream()
              .filter(reservation -> reservation.key().originator().equals(id))
              .map(reservation -> new Bulletin.Claim(reservation, 60_000))
              .toList();
      Bulletin bulletin = new Bulletin(0, claims, loads.getOrDefault(node, List.of()), List.of());
      vertices.add(new Vertex(id, "", List.of(), BulletinCodec.encode(bulletin)));
      destinations.add(new Destination(List.of(node), List.of(Scope.of(Prefix.host(id)))));
    }
    return new MeshView(Graph.of(vertices, arcs), self, destinations);
  }

  static Board board() {
    return new Board(
        (node, malformed) -> {
          throw malformed;
        });
  }

  Plan plan(int self) {
    MeshView view = view(self, reservations);
    return new Plan(view, board().read(view.graph(), 0), policy);
  }

  List<Plan> plans() {
    return IntStream.range(0, size).mapToObj(this::plan).toList();
  }

  /** The arcs that a packet takes when each node follows its own plan; cut short if it loops. */
  static List<Arc> walk(List<Plan> plans, int start, Flow packet) {
    List<Arc> path = new ArrayList<>();
    for (int node = start; path.size() <= plans.size(); ) {
      Plan plan = plans.get(node);
      Scope scope = plan.view().match(packet.to().network()).orElseThrow().scope();
      Arc next =
          plan.legs().stream()
              .filter(leg -> Outflow.covers(leg.flow(), packet))
              .min(Comparator.comparingInt(Plan.Leg::rank))
              .map(leg -> leg.onward().get(0))
              .orElse(plan.bestEffort().get(scope));
      if (next == null) {
        break;
      }
      path.add(next);
      node = next.to();
    }
    return path;
  }

  static List<Arc> bestEffort(List<Plan> plans, int from, int to) {
    return walk(
        plans, from, new Flow(Prefix.host(address(from)), Prefix.host(address(to)), 1, 0, 0));
  }

  /** The nodes after the first. */
  static List<Integer> hops(List<Arc> path) {
    return path.stream().map(Arc::to).toList();
  }
}
