package weft.lab.mesh;

import static com.typesafe.config.ConfigUtil.quoteString;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.core.net.LinkType;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.settings.Values;
import weft.lab.system.Tool;
import weft.lab.topology.Daemon;
import weft.lab.topology.Link;
import weft.lab.topology.Node;
import weft.lab.topology.Port;
import weft.lab.topology.Topology;

/** The configuration and the command line of one node's daemon. */
record DaemonSetup(Site site, Topology topology, Node node, List<Port> ports, LabOptions options) {
  Path folder() {
    return site.folder(node.name());
  }

  Path configFile() {
    return folder().resolve(Values.word(node.daemon()) + ".conf");
  }

  /** Empty for a node without a daemon. */
  List<String> command() {
    String file = configFile().toString();
    return switch (node.daemon()) {
      case WEFT ->
          List.of(Launcher.require(options.launcher()).toString(), "run", "--config", file);
      case OLSRD -> List.of(Tool.OLSRD.require().toString(), "-f", file, "-nofork");
      case BABELD ->
          List.of(
              Tool.BABELD.require().toString(), "-c", file, "-I", "", "-S", folder() + "/babel");
      case BIRD ->
          List.of(Tool.BIRD.require().toString(), "-f", "-c", file, "-s", folder() + "/ctl");
      case NONE -> List.of();
    };
  }

  String config() {
    return switch (node.daemon()) {
      case WEFT -> weft();
      case OLSRD -> olsrd();
      case BABELD -> babeld();
      case BIRD -> bird();
      case NONE -> "";
    };
  }

  /** What the kernel must hold for the daemon to announce it, as {@code ip} commands. */
  List<String> kernelRoutes() {
    return node.daemon() != Daemon.BABELD
        ? List.of()
        : node.announced().stream()
            .map(scope -> "route add " + scope + " dev lo proto static metric 60000")
            .toList();
  }

  /**
   * RACARP looks for routes only inside prefixes that it is given, so it gets the lab's. A node
   * without IPv4 on its interfaces draws its ID, and announces the address that it has on lo.
   */
  private String weft() {
    String own = topology.config() + node.config();
    boolean drawsId =
        !node.linkLocal().isEmpty() && ports.stream().noneMatch(port -> node.hasIpv4(port.name()));
    Stream<Scope> address =
        drawsId ? Stream.of(Scope.of(Prefix.host(node.address()))) : Stream.of();
    return """
    name = %s
    router-id = %s
    state-dir = "%s/state"
    control.socket = "%s"
    announce = [%s]
    interfaces {
    %s}
    """
            .formatted(
                quoteString(node.hostName()),
                drawsId ? "null" : quoteString(node.address().toString()),
                folder(),
                Launcher.socket(site, node.name()),
                Stream.concat(address, node.announced().stream())
                    .map(scope -> quoteString(scope.toString()))
                    .collect(Collectors.joining(", ")),
                lines(ports, this::weftInterface))
        + (own.contains("racarp") ? "racarp.prefixes = [\"10.77.0.0/16\"]\n" : "")
        + own;
  }

  private String weftInterface(Port port) {
    return "  \"%s\" { type = %s%s%s }"
        .formatted(
            port.name(),
            Values.word(port.type()),
            port.channel() == null ? "" : ", channel = \"" + port.channel() + "\"",
            port.rate()
                .filter(rate -> options.writesRates())
                .map(rate -> ", rate = \"" + rate.bitsPerSecond() + " bit/s\"")
                .orElse(""));
  }

  /** The node's own lines come first, where an InterfaceDefaults block must stand. */
  private String olsrd() {
    return "DebugLevel 0\nLockFile \"%s/lock\"\nMainIp %s\n%sHna4 {\n%s}\n%s"
        .formatted(
            folder(),
            node.address(),
            node.config(),
            lines(announced(false), scope -> "  " + scope),
            lines(ports, port -> "Interface \"" + port.name() + "\" {\n}"));
  }

  private String babeld() {
    return node.config()
        + lines(
            ports,
            port ->
                "interface %s type %s"
                    .formatted(port.name(), port.type() == LinkType.WIRED ? "wired" : "wireless"))
        + "redistribute local ip %s/32 allow\nredistribute local deny\n".formatted(node.address())
        + lines(
            node.announced(),
            scope ->
                "redistribute ip %s eq %s allow"
                    .formatted(scope.destination(), scope.destination().length()));
  }

  private String bird() {
    return """
    router id %s;
    log stderr all;
    protocol device {}
    protocol kernel { ipv4 { export where source != RTS_STATIC; }; }
    protocol static { ipv4;
    %s}
    protocol bfd {}
    protocol ospf v2 {
      ipv4 { export where source = RTS_STATIC; };
      area 0 {
        stubnet %s/32;
    %s  };
    }
    """
            .formatted(
                node.address(),
                lines(announced(false), scope -> "  route " + scope + " unreachable;"),
                node.address(),
                lines(ports, this::birdInterface))
        + node.config();
  }

  private String birdInterface(Port port) {
    String neighbors =
        port.links().stream()
            .map(Link::to)
            .map(peer -> topology.node(peer).address() + ";")
            .collect(Collectors.joining(" "));
    return "    interface \"%s\" { type ptmp; bfd on; neighbors { %s }; };"
        .formatted(port.name(), neighbors);
  }

  private List<Scope> announced(boolean v6) {
    return node.announced().stream().filter(scope -> scope.v6() == v6).toList();
  }

  private static <T> String lines(List<T> items, Function<T, String> line) {
    return items.stream().map(item -> line.apply(item) + "\n").collect(Collectors.joining());
  }
}
