package weft.racarp;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import weft.core.config.Catalog;
import weft.core.forwarding.Flow;
import weft.core.mode.ModePlugin;
import weft.core.net.Address;
import weft.core.net.Datagram;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.time.Timer;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;
import weft.racarp.wire.Codec;
import weft.racarp.wire.Message;
import weft.racarp.wire.Message.RouteRequest;

/** A virtual mesh in RACARP mode, with a record of its AODV messages and of its packets' fates. */
final class Scene {
  /** Past the time for which a new node is wary, so that it answers from its table. */
  static final Duration SETTLED = Duration.ofSeconds(25);

  private static final Catalog CATALOG = Catalog.load(Scene.class.getClassLoader());
  private static final int MAX_WALKS = 100_000;

  record Sent(long at, VirtualInterface from, Datagram datagram, Message message) {}

  final VirtualMesh mesh;
  final List<Sent> sent = new ArrayList<>();
  final List<Walk> walks = new ArrayList<>();
  private final Map<String, VirtualNode> nodes = new HashMap<>();
  private final Map<Address, PlainAodv> peers = new HashMap<>();
  private final Set<String> plain = new HashSet<>();
  private final String settings;

  Scene(long seed, String settings) {
    Map<String, ModePlugin> modes = new TreeMap<>(CATALOG.modes());
    List.of("plain", "silent").forEach(name -> modes.put(name, new PlainAodv.Plugin(name, peers)));
    this.mesh = new VirtualMesh(seed, new Catalog(modes, CATALOG.defaults()));
    this.settings = "mode = racarp\n" + settings + "\n";
    mesh.onWalk(
        walk -> {
          walks.add(walk);
          walk.nodes().stream()
              .map(node -> peers.get(node.address()))
              .filter(Objects::nonNull)
              .forEach(peer -> peer.saw(walk));
          if (walks.size() > MAX_WALKS) {
            throw new AssertionError("a packet is captured and injected without end: " + walk);
          }
        });
    mesh.onDatagram(
        (from, datagram) -> {
          if (datagram.port() == Message.PORT) {
            sent.add(new Sent(mesh.now(), from, datagram, Codec.decode(datagram.payload())));
          }
        });
  }

  Scene() {
    this(1, "");
  }

  VirtualNode node(String name) {
    return nodes.computeIfAbsent(name, absent -> mesh.node(name, settings));
  }

  Scene configure(String name, String more) {
    node(name).reconfigure(settings + more);
    return this;
  }

  VirtualLink link(String from, String to, int channel) {
    String radio = "ch" + channel;
    VirtualInterface near = node(from).radio(radio, "channel = " + channel);
    VirtualInterface far = node(to).radio(radio, "channel = " + channel);
    VirtualLink link = mesh.link(near, far);
    if (plain.contains(from) || plain.contains(to)) {
      near.prefixLength(24);
      far.prefixLength(24);
      link.only(
          datagram ->
              datagram.port() == Message.PORT && !datagram.peer().equals(Address.BROADCAST));
    }
    return link;
  }

  /** Makes nodes with one-letter names {@link PlainAodv} nodes, before they are linked. */
  Scene plain(String names) {
    return peers(names, "plain");
  }

  /** The same without hellos. */
  Scene silent(String names) {
    return peers(names, "silent");
  }

  private Scene peers(String names, String mode) {
    for (int i = 0; i < names.length(); i++) {
      plain.add(names.substring(i, i + 1));
      configure(names.substring(i, i + 1), "mode = " + mode);
    }
    return this;
  }

  /** A link whose one-way delay, and so its ELD, is this many milliseconds. */
  VirtualLink link(String from, String to, int channel, double millis) {
    return link(from, to, channel).delay(Duration.ofNanos((long) (millis * 1e6)));
  }

  /** A line of nodes with one-letter names, on channel 1. */
  Scene chain(String names) {
    for (int i = 1; i < names.length(); i++) {
      link(names.substring(i - 1, i), names.substring(i, i + 1), 1);
    }
    return this;
  }

  Scene start() {
    mesh.start().run(SETTLED);
    return this;
  }

  void run(double seconds) {
    mesh.run(Duration.ofNanos((long) (seconds * 1e9)));
  }

  /** A node's name, or an address. */
  Address address(String target) {
    return nodes.containsKey(target) ? node(target).address() : Address.parse(target);
  }

  DataPacket packet(String from, String to) {
    return DataPacket.udp(address(from), address(to), 40_000, 9);
  }

  void send(String from, String to) {
    mesh.send(node(from), packet(from, to));
  }

  /** 100 packets a second, until the timer is cancelled. */
  Timer stream(String from, String to) {
    return mesh.stream(node(from), packet(from, to), Duration.ofMillis(10));
  }

  /** Sends one packet, lets the search end, and gives the path that the next would take. */
  String find(String from, String to) {
    send(from, to);
    run(1);
    return path(from, to);
  }

  /** Such as "a b c"; or how the walk failed. */
  String path(String from, String to) {
    Walk walk = mesh.walk(node(from), address(to));
    return walk.delivered() ? String.join(" ", walk.names()) : walk.outcome().toString();
  }

  /** Such as "a ch1 b ch6 c". */
  String channels(String from, String to) {
    Walk walk = mesh.walk(node(from), address(to));
    StringBuilder text = new StringBuilder(from);
    for (int i = 1; i < walk.nodes().size(); i++) {
      text.append(' ')
          .append(walk.egress().get(i - 1).name())
          .append(' ')
          .append(walk.nodes().get(i));
    }
    return walk.delivered() ? text.toString() : walk.outcome().toString();
  }

  long delivered(String to) {
    return walks.stream()
        .filter(
            walk ->
                walk.delivered()
                    && walk.packet().protocol() == Flow.UDP
                    && walk.packet().destination().equals(address(to)))
        .count();
  }

  /** The ICMP "host unreachable" errors that reached a node. */
  long unreachables(String at) {
    return walks.stream()
        .filter(
            walk ->
                walk.delivered()
                    && walk.packet().protocol() == 1
                    && walk.packet().sourcePort() == 0x0301
                    && walk.packet().destination().equals(address(at)))
        .count();
  }

  /** The messages of one type, in their normal form or their subtype. */
  List<Sent> sent(Class<? extends Message> type, boolean subtype) {
    return sent.stream()
        .filter(one -> type.isInstance(one.message()) && one.message().isSubtype() == subtype)
        .toList();
  }

  /** The N-RREQs, relayed ones too. */
  List<Sent> requests() {
    return sent(RouteRequest.class, false);
  }

  void clear() {
    sent.clear();
    walks.clear();
  }

  Report explain(String from, String to) {
    return node(from).command(Request.of("explain").with("address", address(to).toString()));
  }
}
