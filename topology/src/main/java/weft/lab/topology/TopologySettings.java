package weft.lab.topology;

import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.LinkType;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.core.settings.Settings;
import weft.core.settings.Spelling;
import weft.core.settings.Values;

/** Weft's own topology format, which docs/lab.md describes. */
public final class TopologySettings {
  /** The keys at the top. */
  public static final List<String> KEYS =
      List.of("shape", "links", "nodes", "channels", "defaults", "fading", "mode", "config");

  private static final List<String> LINK_KEYS =
      with(DirectionSettings.KEYS, "between", "type", "channel", "forward", "backward");
  private static final List<String> COMMON_NODE_KEYS =
      List.of("daemon", "mtu", "aliased", "link-local");
  private static final List<String> NODE_KEYS =
      with(COMMON_NODE_KEYS, "address", "radios", "announce", "hosts", "config");

  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final Map<List<String>, Link> links = new LinkedHashMap<>();
  private final Settings root;
  private final List<Settings> defaults;

  private TopologySettings(Settings root) {
    this.root = root;
    this.defaults = root.has("defaults") ? List.of(root.section("defaults")) : List.of();
  }

  /** Reads a section that has none but the {@link #KEYS}. */
  public static Topology read(Settings root) {
    root.allowOnly(KEYS);
    return new TopologySettings(root).read();
  }

  private Topology read() {
    defaults.forEach(
        section ->
            section.allowOnly(
                with(DirectionSettings.KEYS, COMMON_NODE_KEYS.toArray(String[]::new))));
    root.optional("shape", TopologyFile::shape).ifPresent(this::addShape);
    Set<List<String>> written = new HashSet<>();
    root.sections("links").forEach(section -> readLinks(section, written));
    if (root.has("nodes")) {
      readNodes(root.section("nodes"));
    }
    Topology topology =
        at(
            root,
            "nodes",
            () ->
                new Topology(
                    List.copyOf(nodes.values()),
                    List.copyOf(links.values()),
                    channels(),
                    config(root),
                    wifi()));
    at(root, "nodes", topology::ports);
    return root.optional("mode", mode -> topology.mode(mode.toLowerCase(Locale.ROOT)))
        .orElse(topology);
  }

  private void addShape(Topology shape) {
    shape.nodes().forEach(node -> mention(node.name()));
    for (Link link : shape.links()) {
      links.put(Topology.identity(link), link.both(way -> DirectionSettings.read(defaults)));
    }
  }

  private Node mention(String name) {
    Topology.checkSize(nodes.size(), links.size());
    return nodes.computeIfAbsent(
        name,
        absent -> {
          Node node = Node.numbered(name, nodes.size() + 1);
          return defaults.isEmpty() ? node : common(node, defaults.get(0));
        });
  }

  /** A link that the shape has too takes its place. */
  private void readLinks(Settings section, Set<List<String>> written) {
    section.allowOnly(LINK_KEYS);
    List<String> names = section.list("between", name -> mention(name).name());
    if (names.size() < 2) {
      throw section.error("between", "a link joins two nodes; write between = [a, b]");
    }
    LinkType type =
        section.has("type") ? section.choice("type", LinkType.class) : LinkType.WIRELESS;
    if (type != LinkType.WIRELESS && section.has("channel")) {
      throw section.error("channel", "only a wireless link has a channel; remove it or the type");
    }
    List<Channel> channels =
        section.has("channel")
            ? section.list("channel", Channel::parse)
            : List.of(Channel.ofNumber(1));
    if (channels.isEmpty()) {
      throw section.error("channel", "the list is empty; name a channel");
    }
    Direction forward = DirectionSettings.read(layers(section, "forward"));
    Direction backward = DirectionSettings.read(layers(section, "backward"));
    for (int i = 1; i < names.size(); i++) {
      for (Channel channel : channels) {
        String from = names.get(i - 1);
        String to = names.get(i);
        Channel tuned = type == LinkType.WIRELESS ? channel : null;
        Link link =
            at(section, "between", () -> new Link(from, to, type, tuned, forward, backward));
        if (!written.add(Topology.identity(link))) {
          throw section.error("between", Topology.repeated(link));
        }
        links.put(Topology.identity(link), link);
      }
    }
  }

  private List<Settings> layers(Settings link, String way) {
    List<Settings> layers = new ArrayList<>(defaults);
    layers.add(link);
    if (link.has(way)) {
      link.section(way).allowOnly(DirectionSettings.KEYS);
      layers.add(link.section(way));
    }
    return layers;
  }

  private void readNodes(Settings all) {
    Set<String> linked = Set.copyOf(nodes.keySet());
    for (String name : all.names()) {
      String key = ConfigUtil.joinPath(name);
      Settings section = all.section(key);
      if (!linked.contains(name) && !section.has("radios")) {
        throw all.error(
            key,
            "no link ends at this node; "
                + Spelling.nearest(name, linked)
                    .map(near -> "did you mean \"" + near + "\"?")
                    .orElse("add a link, or give it radios"));
      }
      section.allowOnly(NODE_KEYS);
      nodes.put(name, node(at(all, key, () -> mention(name)), section));
    }
    Map<Address, String> owners = new HashMap<>();
    for (Node node : nodes.values()) {
      String other = owners.put(node.address(), node.name());
      if (other != null) {
        throw root.error(
            "nodes",
            "%s and %s both have the address %s; change one"
                .formatted(other, node.name(), node.address()));
      }
    }
  }

  private static Node node(Node plain, Settings section) {
    Node common = common(plain, section);
    Node node =
        section.optional("address", text -> common.address(Address.parse(text))).orElse(common);
    for (Channel channel : section.list("radios", Channel::parse)) {
      node = node.radio(channel);
    }
    node =
        node.announce(
            section.list("announce", text -> Scope.parse(text).toString()).toArray(String[]::new));
    if (section.has("hosts")) {
      Settings hosts = section.section("hosts");
      for (String name : hosts.names()) {
        String key = ConfigUtil.joinPath(name);
        hosts.list(key, LanHost.Seat::parse);
        Node before = node;
        node =
            at(
                hosts,
                key,
                () -> before.host(name, hosts.list(key, text -> text).toArray(String[]::new)));
      }
    }
    return section.has("config") ? node.config(config(section)) : node;
  }

  private static Node common(Node plain, Settings section) {
    Node node = plain;
    if (section.has("aliased")) {
      node = node.aliased(section.flag("aliased"));
    }
    List<String> inherited = node.linkLocal();
    node = node.withoutIpv4();
    if (section.has("mtu")) {
      node = node.mtu(section.integer("mtu", Node.MIN_MTU, Node.MAX_MTU));
    }
    Daemon daemon = section.has("daemon") ? section.choice("daemon", Daemon.class) : node.daemon();
    Node chosen = node.daemon(daemon);
    List<String> bare =
        section.has("link-local") ? section.list("link-local", TopologySettings::bare) : inherited;
    return at(
        section,
        section.has("link-local") ? "link-local" : "daemon",
        () ->
            chosen.withoutIpv4(
                bare.stream().filter(name -> !name.isEmpty()).toArray(String[]::new)));
  }

  /** The name of an interface, or a flag for all or none. */
  private static String bare(String text) {
    return text.matches("(ch[0-9]|eth-|tun-).*") ? text : Values.flag(text) ? Node.ALL : "";
  }

  /** A section of Weft's settings, or text in any daemon's syntax. */
  private static String config(Settings section) {
    if (!section.has("config")) {
      return "";
    }
    return section.config().getValue("config") instanceof ConfigObject object
        ? object.render(ConfigRenderOptions.concise().setFormatted(true).setJson(false)) + "\n"
        : section.text("config") + "\n";
  }

  private Map<Channel, Shaping> channels() {
    Map<Channel, Shaping> airtime = new HashMap<>();
    if (root.has("channels")) {
      Settings all = root.section("channels");
      for (String name : all.names()) {
        String key = ConfigUtil.joinPath(name);
        Channel channel = at(all, key, () -> Channel.parse(name));
        if (links.values().stream().noneMatch(link -> channel.equals(link.channel()))) {
          throw all.error(key, "no link is on this channel; add one, or remove this");
        }
        Settings section = all.section(key);
        if (section.has("foreign")) {
          section.allowOnly(List.of("foreign", "near"));
          continue;
        }
        section.allowOnly(List.of("airtime", "burst", "foreign"));
        Shaping plain = section.get("airtime", text -> Shaping.of(Rate.parse(text)));
        airtime.put(
            channel,
            section
                .optional("burst", text -> new Shaping(plain.rate(), DirectionSettings.bytes(text)))
                .orElse(plain));
      }
    }
    return airtime;
  }

  private Wifi wifi() {
    Wifi wifi =
        root.optional("fading", text -> Wifi.CALM.fading(DirectionSettings.measure(text, "Hz")))
            .orElse(Wifi.CALM);
    for (String name :
        root.has("channels") ? root.section("channels").names() : List.<String>of()) {
      Settings section = root.section("channels").section(ConfigUtil.joinPath(name));
      String[] near = section.list("near", this::known).toArray(String[]::new);
      Wifi before = wifi;
      wifi =
          section
              .optional(
                  "foreign",
                  text -> before.foreign(Channel.parse(name), Values.number(text, 0, 1), near))
              .orElse(before);
    }
    return wifi;
  }

  private String known(String name) {
    if (!nodes.containsKey(name)) {
      throw new IllegalArgumentException(
          "there is no node \"" + name + "\"; " + Spelling.cure(name, nodes.keySet()));
    }
    return name;
  }

  private static <T> T at(Settings section, String key, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (IllegalArgumentException wrong) {
      throw section.error(key, String.valueOf(wrong.getMessage()));
    }
  }

  private static List<String> with(List<String> keys, String... more) {
    return Stream.concat(keys.stream(), Stream.of(more)).toList();
  }
}
