package weft.lab.air;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.report.Refusal;
import weft.lab.system.Namespace;
import weft.lab.system.Script;
import weft.lab.topology.Link;
import weft.lab.topology.Port;
import weft.lab.topology.Shaping;
import weft.lab.topology.Topology;

/**
 * The namespace that joins a lab's nodes. Each channel and each cable is a bridge, and each mesh
 * interface a veth with its other end on one. A frame waits for its channel's shared airtime, and
 * then reaches the ports that a {@link Leg} leads to. A radio on ns-3's 802.11 has a bridge to
 * itself, which joins it to its tap in the {@link WifiAir}.
 */
public final class Air implements AutoCloseable {
  /** The kernel holds back a veth's carrier events for up to 1 s if its ends share an index. */
  private static final int FIRST_PORT_INDEX = 100_000;

  /** Without segmentation offload, loss and rate act on frames and not on 64 kB bundles. */
  public static final String SINGLE_FRAMES = "gso_max_segs 1";

  private record End(String node, String interfaceName) {}

  private record Way(End from, End to) {}

  /** A mesh interface, its number, and the number of its bridge. */
  record Socket(Port port, int number, int medium) {
    String device() {
      return "port" + number;
    }

    String tap() {
      return "tap" + number;
    }

    String mac() {
      return "02:77:00:00:%02x:%02x".formatted(number >> 8, number & 255);
    }

    String queue() {
      return "queue" + medium;
    }
  }

  private final Namespace namespace;
  private final Function<String, Namespace> homes;
  private final Map<End, Socket> sockets = new LinkedHashMap<>();
  private final Map<Way, Leg> legs = new LinkedHashMap<>();
  private final Set<String> shapedPorts = new HashSet<>();
  private final Set<End> withoutCarrier = new HashSet<>();
  private final List<Socket> wifiRadios = new ArrayList<>();
  private final WifiAir wifi;

  /** Plans the air, without touching the machine. {@code homes} gives each node's namespace. */
  public Air(Namespace namespace, Topology topology, Function<String, Namespace> homes) {
    this.namespace = namespace;
    this.homes = homes;
    Map<Object, Integer> media = new HashMap<>();
    Set<Channel> wifiChannels = topology.wifiChannels();
    for (Port port : topology.ports().values().stream().flatMap(List::stream).toList()) {
      Object medium = port.channel() != null ? port.channel() : ends(port.links().get(0));
      boolean onWifi = wifiChannels.contains(port.channel());
      int bridge = media.computeIfAbsent(onWifi ? end(port) : medium, absent -> media.size() + 1);
      Socket socket = new Socket(port, sockets.size() + 1, bridge);
      sockets.put(end(port), socket);
      if (onWifi) {
        wifiRadios.add(socket);
      }
    }
    wifi = new WifiAir(wifiRadios, topology.wifi());
    for (Link link : topology.links()) {
      for (Link seen : List.of(link, link.seenFrom(link.to()))) {
        Way way = way(seen);
        String from = socket(way.from()).device();
        String to = socket(way.to()).device();
        legs.put(way, new Leg(namespace, legs.size() + 1, from, to, seen.forward()));
      }
    }
  }

  /** Makes the devices and rules, in namespaces that exist. */
  public synchronized void build() {
    List<String> ip = new ArrayList<>();
    List<String> tc = new ArrayList<>();
    Set<Integer> made = new HashSet<>();
    for (Socket socket : sockets.values()) {
      if (made.add(socket.medium())) {
        makeMedium(socket, ip, tc);
      }
      makePort(socket, ip, tc);
    }
    List<String> nft =
        new ArrayList<>(
            List.of(
                "add table netdev air",
                "add table bridge air",
                "add map bridge air range { type ifname . ifname : verdict; }",
                "add chain bridge air forward { type filter hook forward priority 0; policy drop; }",
                "add rule bridge air forward iifname . oifname vmap @range"));
    for (Leg leg : legs.values()) {
      shape(leg, leg.shape(), tc);
      nft.addAll(leg.declare());
      nft.addAll(leg.rules());
    }
    for (Socket radio : wifiRadios) {
      ip.add("link set %s master medium%s up".formatted(radio.tap(), radio.medium()));
      nft.add(
          "add element bridge air range { \"%1$s\" . \"%2$s\" : accept, \"%2$s\" . \"%1$s\" : accept }"
              .formatted(radio.device(), radio.tap()));
    }
    wifi.start(namespace);
    Script script =
        new Script()
            .sysctl(
                namespace,
                List.of(
                    "ipv6/conf/all/disable_ipv6=1",
                    "ipv6/conf/default/disable_ipv6=1",
                    "bridge/bridge-nf-call-iptables=0",
                    "bridge/bridge-nf-call-ip6tables=0",
                    "bridge/bridge-nf-call-arptables=0"))
            .ip(namespace, ip)
            .tc(namespace, tc)
            .nft(namespace, nft);
    legs.values().forEach(leg -> leg.delay(script));
    script.run();
  }

  private static void makeMedium(Socket socket, List<String> ip, List<String> tc) {
    ip.add("link add medium" + socket.medium() + " up type bridge mcast_snooping 0");
    Shaping airtime = socket.port().airtime();
    if (airtime != null) {
      ip.add("link add " + socket.queue() + " up type ifb");
      tc.add(
          "qdisc add dev %s root tbf rate %sbit burst %s limit %s"
              .formatted(
                  socket.queue(),
                  airtime.rate().bitsPerSecond(),
                  airtime.burstBytes(),
                  queueBytes(airtime)));
    }
  }

  private void makePort(Socket socket, List<String> ip, List<String> tc) {
    Port port = socket.port();
    ip.add(
        "link add %s index %s %s master medium%s up type veth peer name %s address %s mtu %s %s netns %s"
            .formatted(
                socket.device(),
                FIRST_PORT_INDEX + socket.number(),
                SINGLE_FRAMES,
                socket.medium(),
                port.name(),
                socket.mac(),
                port.mtu(),
                SINGLE_FRAMES,
                homes.apply(port.node()).name()));
    if (port.airtime() != null) {
      tc.add("qdisc add dev " + socket.device() + " ingress");
      tc.add(
          "filter add dev %s ingress u32 match u32 0 0 action mirred egress redirect dev %s"
              .formatted(socket.device(), socket.queue()));
    }
  }

  /** Room for 50 ms, and for a train of probes on a slow link. */
  static long queueBytes(Shaping shaping) {
    return Math.max(32 * 1514, shaping.rate().bitsPerSecond() / 8 / 20);
  }

  private void shape(Leg leg, List<String> commands, List<String> tc) {
    if (!commands.isEmpty() && shapedPorts.add(leg.receiverPort())) {
      tc.add("qdisc add dev " + leg.receiverPort() + " root handle 1: htb");
    }
    tc.addAll(commands);
  }

  /** The link as it is now. */
  public synchronized Link current(Link link) {
    return link.forward(old -> leg(link).direction())
        .backward(old -> leg(link.seenFrom(link.to())).direction());
  }

  /** Gives a link the loss, rate and delay, or the SNR, that this value has. */
  public synchronized void change(Link link) {
    if (link.hasSnr() != current(link).hasSnr()) {
      throw Refusal.usage("this link is not on 802.11; give it an snr before the lab starts");
    }
    Script script = new Script();
    List<String> tc = new ArrayList<>();
    for (Link seen : List.of(link, link.seenFrom(link.to()))) {
      Leg leg = leg(seen);
      shape(leg, leg.change(seen.forward()), tc);
      leg.delay(script);
    }
    apply(link, script.tc(namespace, tc));
  }

  /** Drops everything on a link, with the carrier up; or ends that. */
  public synchronized void cut(Link link, boolean on) {
    both(link).forEach(leg -> leg.cut(on));
    apply(link, new Script());
  }

  private void apply(Link link, Script script) {
    Link now = current(link);
    if (now.hasSnr()) {
      wifi.set(now, isCut(link));
      wifi.set(now.seenFrom(now.to()), isCut(link));
    } else {
      script.nft(namespace, rules(link)).run();
    }
  }

  public WifiAir wifi() {
    return wifi;
  }

  public synchronized boolean isCut(Link link) {
    return leg(link).isCut();
  }

  public synchronized void carrier(List<Port> ports, boolean on) {
    List<String> ip = new ArrayList<>();
    for (Port port : ports) {
      ip.add("link set " + socket(end(port)).device() + (on ? " up" : " down"));
      if (on) {
        withoutCarrier.remove(end(port));
      } else {
        withoutCarrier.add(end(port));
      }
    }
    new Script().ip(namespace, ip).run();
  }

  public synchronized boolean hasCarrier(Link link) {
    return ends(link).stream().noneMatch(withoutCarrier::contains);
  }

  /** Deletes an interface. */
  public synchronized void unplug(Port port) {
    String device = socket(end(port)).device();
    shapedPorts.remove(device);
    withoutCarrier.add(end(port));
    List<String> nft = into(device).flatMap(leg -> leg.closeDelayLine().stream()).toList();
    new Script().ip(namespace, List.of("link del " + device)).nft(namespace, nft).run();
  }

  /** Makes a deleted interface again, down and without an address. */
  public synchronized void plug(Port port) {
    Socket socket = socket(end(port));
    List<String> ip = new ArrayList<>();
    List<String> tc = new ArrayList<>();
    makePort(socket, ip, tc);
    into(socket.device()).forEach(leg -> shape(leg, leg.shape(), tc));
    Script script = new Script().ip(namespace, ip).tc(namespace, tc);
    into(socket.device()).forEach(leg -> leg.delay(script));
    script.run();
    withoutCarrier.remove(end(port));
  }

  /** The IPv6 link-local address that the kernel derives from an interface's MAC address. */
  public Address linkLocal(Port port) {
    return new Address(true, 0xFE80L << 48, 0x007700FFFE000000L | socket(end(port)).number());
  }

  /** A meter of each radio's busy time. */
  public AirtimeMeter meter() {
    return new AirtimeMeter(namespace, List.copyOf(sockets.values()), this::current);
  }

  @Override
  public synchronized void close() {
    legs.values().forEach(Leg::closeDelayLine);
    wifi.close();
  }

  private Stream<Leg> into(String device) {
    return legs.values().stream().filter(leg -> leg.receiverPort().equals(device));
  }

  private List<String> rules(Link link) {
    return both(link).flatMap(leg -> leg.rules().stream()).toList();
  }

  private Stream<Leg> both(Link link) {
    return Stream.of(leg(link), leg(link.seenFrom(link.to())));
  }

  private Leg leg(Link link) {
    return Objects.requireNonNull(legs.get(way(link)));
  }

  private Socket socket(End end) {
    return Objects.requireNonNull(sockets.get(end));
  }

  private static Way way(Link link) {
    return new Way(
        new End(link.from(), link.interfaceAt(link.from())),
        new End(link.to(), link.interfaceAt(link.to())));
  }

  private static Set<End> ends(Link link) {
    return Set.of(way(link).from(), way(link).to());
  }

  private static End end(Port port) {
    return new End(port.node(), port.name());
  }
}
