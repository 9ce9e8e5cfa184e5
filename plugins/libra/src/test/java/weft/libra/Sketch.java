package weft.libra;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.Graph;
import weft.core.graph.Vertex;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Channel;
import weft.core.net.LinkMetrics;
import weft.core.net.LinkType;
import weft.core.net.Prefix;
import weft.core.net.Radio;
import weft.core.net.Rate;
import weft.core.net.Scope;

/** A domain's graph, drawn link by link. Nodes and interfaces exist once they are named. */
final class Sketch {
  private final Map<String, Integer> indexes = new LinkedHashMap<>();
  private final List<String> names = new ArrayList<>();
  private final List<Map<String, Radio>> radios = new ArrayList<>();
  private final List<Edge> edges = new ArrayList<>();
  private final List<Destination> announced = new ArrayList<>();

  private record Edge(int from, int to, String port, double mbit) {}

  /** A link on interfaces named like "ch36". */
  Sketch radio(String from, String to, int channel, double mbit) {
    return link(from, to, "ch" + channel, LinkType.WIRELESS, Channel.ofNumber(channel), mbit);
  }

  /** A link on interfaces with the name of a cable or a switch. */
  Sketch wire(String from, String to, String segment, double mbit) {
    return link(from, to, segment, LinkType.WIRED, null, mbit);
  }

  private Sketch link(
      String from, String to, String port, LinkType type, Channel channel, double mbit) {
    for (String end : List.of(from, to)) {
      Map<String, Radio> own = radios.get(index(end));
      int id = own.size() + 1;
      Address linkLocal = new Address(true, 0xfe80L << 48, address(index(end)).toInt());
      own.putIfAbsent(port, new Radio(id, type, channel, id, -1, false, false, linkLocal));
    }
    edges.add(new Edge(index(from), index(to), port, mbit));
    return this;
  }

  /** Makes interfaces part of one physical radio. */
  Sketch share(String node, String... ports) {
    for (String port : ports) {
      change(node, port, r -> with(r, r.channel(), 0));
    }
    return this;
  }

  Sketch withoutChannel(String node, String port) {
    return change(node, port, r -> with(r, null, r.hardware()));
  }

  private Sketch change(String node, String port, UnaryOperator<Radio> change) {
    radios.get(index(node)).computeIfPresent(port, (name, radio) -> change.apply(radio));
    return this;
  }

  private static Radio with(Radio radio, Channel channel, int hardware) {
    return new Radio(
        radio.id(), radio.type(), channel, hardware, -1, false, false, radio.linkLocal());
  }

  Sketch announce(String prefix, String... nodes) {
    List<Integer> announcers = List.of(nodes).stream().map(this::index).sorted().toList();
    announced.add(new Destination(announcers, List.of(Scope.parse(prefix))));
    return this;
  }

  int index(String name) {
    return indexes.computeIfAbsent(
        name,
        absent -> {
          names.add(name);
          radios.add(new LinkedHashMap<>());
          return names.size() - 1;
        });
  }

  List<String> names() {
    return names;
  }

  /** A node's interfaces by name. */
  Map<String, Radio> radios(int node) {
    return radios.get(node);
  }

  String interfaceName(int node, Radio radio) {
    return List.copyOf(radios.get(node).keySet()).get(radio.id() - 1);
  }

  static Address address(int node) {
    return Address.v4(Address.parse("10.77.0.1").toInt() + node);
  }

  Graph graph() {
    List<Vertex> vertices = new ArrayList<>();
    for (int node = 0; node < names.size(); node++) {
      List<Radio> own = List.copyOf(radios.get(node).values());
      vertices.add(new Vertex(address(node), names.get(node), own, Bytes.EMPTY));
    }
    List<Arc> arcs = new ArrayList<>();
    for (Edge edge : edges) {
      LinkMetrics metrics = LinkMetrics.clean(Rate.mbit(edge.mbit()));
      Radio near = radios.get(edge.from()).get(edge.port());
      Radio far = radios.get(edge.to()).get(edge.port());
      arcs.add(new Arc(edge.from(), edge.to(), near, far, metrics, metrics, metrics.etx()));
      arcs.add(new Arc(edge.to(), edge.from(), far, near, metrics, metrics, metrics.etx()));
    }
    return Graph.of(vertices, arcs);
  }

  /** Each node's address, then what has been announced. */
  List<Destination> destinations() {
    List<Destination> all = new ArrayList<>();
    for (int node = 0; node < names.size(); node++) {
      all.add(new Destination(List.of(node), List.of(Scope.of(Prefix.host(address(node))))));
    }
    all.addAll(announced);
    return all;
  }
}
