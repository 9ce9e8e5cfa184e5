package weft.lab.topology;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.LinkType;
import weft.core.net.Rate;
import weft.core.settings.Spelling;

/**
 * A mesh. Every method gives a changed copy; a node comes into being when it is first named, and
 * the nth has the address 10.77.0.n.
 *
 * <pre>{@code
 * Topology.empty()
 *     .chain(1, "a", "b", "c")
 *     .link(Link.radio("a", "c", 36).loss(0.5))
 *     .airtime(1, 20)
 *     .node("c", c -> c.announce("10.80.1.0/24").host("pc", "10.80.1.2/24"))
 *     .mode("ett");
 * }</pre>
 *
 * @param airtime the channels on which all radios take turns, and what they can carry together
 * @param config more configuration for every Weft node, below the nodes' own
 */
public record Topology(
    List<Node> nodes, List<Link> links, Map<Channel, Shaping> airtime, String config, Wifi wifi) {

  public static final int MAX_NODES = 20_000;
  public static final int MAX_LINKS = 100_000;

  public Topology {
    checkSize(nodes.size(), links.size());
    nodes = List.copyOf(nodes);
    links = List.copyOf(links);
    airtime = Map.copyOf(airtime);
    Set<String> names = new HashSet<>();
    nodes.forEach(node -> addOnce(names, node.name()));
    Set<List<String>> seen = new HashSet<>();
    for (Link link : links) {
      for (String end : List.of(link.from(), link.to())) {
        if (!names.contains(end)) {
          throw unknown(end, names);
        }
      }
      if (!seen.add(identity(link))) {
        throw new IllegalArgumentException(repeated(link));
      }
    }
    nodes.forEach(node -> node.hosts().forEach(host -> addOnce(names, host.name())));
  }

  public Topology(
      List<Node> nodes, List<Link> links, Map<Channel, Shaping> airtime, String config) {
    this(nodes, links, airtime, config, Wifi.CALM);
  }

  /** Throws an IllegalArgumentException past the limits. */
  public static void checkSize(long nodes, long links) {
    if (nodes > MAX_NODES || links > MAX_LINKS) {
      throw new IllegalArgumentException(
          "a topology has at most " + MAX_NODES + " nodes and " + MAX_LINKS + " links; use fewer");
    }
  }

  /** What two links must not have in common. */
  static List<String> identity(Link link) {
    String first = link.from().compareTo(link.to()) < 0 ? link.from() : link.to();
    return List.of(first, link.seenFrom(first).to(), link.interfaceAt(first));
  }

  static String repeated(Link link) {
    return "%s and %s are linked twice on %s; remove one link or move it to another channel"
        .formatted(link.from(), link.to(), link.interfaceAt(link.from()));
  }

  private static void addOnce(Set<String> names, String name) {
    if (!names.add(name)) {
      throw new IllegalArgumentException("the name " + name + " is used twice; change one");
    }
  }

  private static IllegalArgumentException unknown(String name, Set<String> names) {
    String cure =
        names.size() > 30 && Spelling.nearest(name, names).isEmpty()
            ? "check its spelling"
            : Spelling.cure(name, names);
    return new IllegalArgumentException("there is no node \"" + name + "\"; " + cure);
  }

  public static Topology empty() {
    return new Topology(List.of(), List.of(), Map.of(), "");
  }

  /** n1 to n{@code count} in a row, on channel 1. */
  public static Topology line(int count) {
    return grid(count, 1);
  }

  public static Topology ring(int count) {
    if (count < 3) {
      throw new IllegalArgumentException("a ring has at least 3 nodes");
    }
    return line(count).link("n" + count, "n1", 1);
  }

  /** Numbered row by row from n1, on channel 1, without diagonals. */
  public static Topology grid(int columns, int rows) {
    if (columns < 1 || rows < 1) {
      throw new IllegalArgumentException("a mesh has at least one node");
    }
    checkSize((long) columns * rows, 0);
    List<Node> nodes = new ArrayList<>();
    List<Link> links = new ArrayList<>();
    for (int n = 1; n <= columns * rows; n++) {
      nodes.add(Node.numbered("n" + n, n));
      if (n % columns != 0) {
        links.add(Link.radio("n" + n, "n" + (n + 1), 1));
      }
      if (n + columns <= columns * rows) {
        links.add(Link.radio("n" + n, "n" + (n + columns), 1));
      }
    }
    // A lone node has no link to give it its radio.
    return new Topology(nodes, links, Map.of(), "")
        .eachNode(node -> links.isEmpty() ? node.radio(1) : node);
  }

  /** With a perfect radio link. */
  public Topology link(String from, String to, int channel) {
    return link(Link.radio(from, to, channel));
  }

  public Topology link(Link link) {
    List<Node> ends = node(link.from(), same -> same).node(link.to(), same -> same).nodes;
    return new Topology(
        ends, Stream.concat(links.stream(), Stream.of(link)).toList(), airtime, config, wifi);
  }

  /** With a perfect radio link from each of these nodes to the next. */
  public Topology chain(int channel, String... names) {
    Topology grown = this;
    for (int i = 1; i < names.length; i++) {
      grown = grown.link(names[i - 1], names[i], channel);
    }
    return grown;
  }

  /** With one node changed, or added. */
  public Topology node(String name, UnaryOperator<Node> change) {
    List<Node> all = new ArrayList<>(nodes);
    if (all.stream().noneMatch(node -> node.name().equals(name))) {
      all.add(Node.numbered(name, all.size() + 1));
    }
    all.replaceAll(node -> node.name().equals(name) ? change.apply(node) : node);
    return new Topology(all, links, airtime, config, wifi);
  }

  public Node node(String name) {
    return nodes.stream()
        .filter(node -> node.name().equals(name))
        .findFirst()
        .orElseThrow(() -> unknown(name, Set.copyOf(nodes.stream().map(Node::name).toList())));
  }

  public Topology eachNode(UnaryOperator<Node> change) {
    return new Topology(nodes.stream().map(change).toList(), links, airtime, config, wifi);
  }

  public Topology eachLink(UnaryOperator<Link> change) {
    return new Topology(nodes, links.stream().map(change).toList(), airtime, config, wifi);
  }

  /** Makes a channel one collision domain that carries this many Mbit/s in all. */
  public Topology airtime(int channel, double mbit) {
    return airtime(Channel.ofNumber(channel), Shaping.of(Rate.mbit(mbit)));
  }

  public Topology airtime(Channel channel, Shaping capacity) {
    Map<Channel, Shaping> more = new HashMap<>(airtime);
    more.put(channel, capacity);
    return new Topology(nodes, links, more, config, wifi);
  }

  /** With more lines of configuration for every Weft node. */
  public Topology config(String lines) {
    return new Topology(nodes, links, airtime, config + lines + "\n", wifi);
  }

  /** With other conditions on 802.11: {@code wifi(air -> air.fading(2))}. */
  public Topology wifi(UnaryOperator<Wifi> change) {
    return new Topology(nodes, links, airtime, config, change.apply(wifi));
  }

  /**
   * The channels that run on ns-3's 802.11. Throws an IllegalArgumentException where a channel has
   * something of both kinds of air.
   */
  public Set<Channel> wifiChannels() {
    Set<Channel> channels = new HashSet<>();
    links.stream().filter(Link::hasSnr).forEach(link -> channels.add(link.channel()));
    for (Link link : links) {
      if (channels.contains(link.channel())
          && (link.forward().snr() == null || link.backward().snr() == null)) {
        throw new IllegalArgumentException(
            "channel %s runs on 802.11, so the link between %s and %s needs an snr each way"
                .formatted(link.channel(), link.from(), link.to()));
      }
    }
    if (airtime.keySet().stream().anyMatch(channels::contains)) {
      throw new IllegalArgumentException(
          "802.11 decides the airtime of a channel whose links have an SNR; remove the airtime");
    }
    if ((wifi.fadingHz() > 0 && channels.isEmpty())
        || !wifi.foreign().stream().allMatch(station -> channels.contains(station.channel()))) {
      throw new IllegalArgumentException(
          "fading and foreign traffic need 802.11; give the channel's links an snr");
    }
    return channels;
  }

  public Topology mode(String mode) {
    return config("mode = " + ConfigUtil.quoteString(mode));
  }

  /** Each node's mesh interfaces: radios by rising frequency, then cables and tunnels. */
  public Map<String, List<Port>> ports() {
    Map<String, List<Link>> ends = new HashMap<>();
    for (Link link : links) {
      for (String end : List.of(link.from(), link.to())) {
        ends.computeIfAbsent(end, absent -> new ArrayList<>()).add(link.seenFrom(end));
      }
    }
    Map<String, List<Port>> ports = new LinkedHashMap<>();
    for (Node node : nodes) {
      ports.put(node.name(), ports(node, ends.getOrDefault(node.name(), List.of())));
    }
    return ports;
  }

  private List<Port> ports(Node node, List<Link> own) {
    Map<Channel, List<Link>> radios = new TreeMap<>();
    node.radios().forEach(channel -> radios.put(channel, new ArrayList<>()));
    for (Link link : own) {
      if (link.channel() != null) {
        radios.computeIfAbsent(link.channel(), absent -> new ArrayList<>()).add(link);
      }
    }
    List<Port> ports = new ArrayList<>();
    radios.forEach(
        (channel, heard) ->
            ports.add(
                new Port(
                    node.name(),
                    Port.radioName(channel),
                    LinkType.WIRELESS,
                    channel,
                    address(node, ports.size()),
                    node.mtu(),
                    List.copyOf(heard),
                    airtime.get(channel))));
    for (Link link : own) {
      if (link.channel() == null) {
        String name = link.interfaceAt(node.name());
        Address address = address(node, ports.size());
        ports.add(
            new Port(
                node.name(), name, link.type(), null, address, node.mtu(), List.of(link), null));
      }
    }
    Set<String> names = new TreeSet<>(Set.of(Node.ALL));
    ports.forEach(port -> names.add(port.name()));
    for (String name : node.linkLocal()) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            node.name() + " has no interface \"" + name + "\"; " + Spelling.cure(name, names));
      }
    }
    return List.copyOf(ports);
  }

  /** Aliases step by 256, or by the next power of two that leaves room for every node. */
  private Address address(Node node, int position) {
    int step = Math.max(256, 2 * Integer.highestOneBit(nodes.size()));
    return Address.v4(node.address().toInt() + (node.aliased() ? position * step : 0));
  }
}
