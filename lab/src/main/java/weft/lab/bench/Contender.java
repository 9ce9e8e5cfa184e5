package weft.lab.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import weft.core.config.Catalog;
import weft.core.report.Refusal;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabOptions;
import weft.lab.system.Tool;
import weft.lab.topology.Daemon;
import weft.lab.topology.Node;
import weft.lab.topology.Topology;

/** A daemon with the settings under which it is measured. */
record Contender(String name, Daemon daemon, String config, LabOptions options, boolean linkLocal) {
  /** Routes written by hand, for the scenes that have them. */
  static final Contender STATIC = new Contender("static", Daemon.NONE, "");

  private static final String NO_FISHEYE = "LinkQualityFishEye 0\n";
  private static final String QUICK_HELLOS =
      "InterfaceDefaults {\n  HelloInterval 0.5\n  HelloValidityTime 2.0\n  TcInterval 1.25\n}";

  Contender(String name, Daemon daemon, String config) {
    this(name, daemon, config, LabOptions.DEFAULT, false);
  }

  /** Weft in each mode at hand, then the peers at their defaults and tuned for speed. */
  static List<Contender> all() {
    List<Contender> all = new ArrayList<>(List.of(new Contender("weft", Daemon.WEFT, "")));
    Catalog.load(Contender.class.getClassLoader()).modes().keySet().stream()
        .filter(mode -> !mode.equals("olsr"))
        .forEach(mode -> all.add(new Contender("weft-" + mode, Daemon.WEFT, "mode = " + mode)));
    all.add(new Contender("babeld", Daemon.BABELD, ""));
    all.add(new Contender("babeld-1s", Daemon.BABELD, "default hello-interval 1"));
    all.add(new Contender("babeld-0.1s", Daemon.BABELD, "default hello-interval 0.1"));
    all.add(new Contender("olsrd", Daemon.OLSRD, NO_FISHEYE));
    all.add(new Contender("olsrd-0.5s", Daemon.OLSRD, NO_FISHEYE + QUICK_HELLOS));
    all.add(new Contender("bird", Daemon.BIRD, ""));
    all.add(STATIC);
    return all;
  }

  /**
   * With what follows a name of Weft: "+driver", "+link-local", "+keys", "+KEY=VALUE" and, last,
   * "@LAUNCHER".
   */
  Contender varied(String suffix) {
    if (suffix.isEmpty()) {
      return this;
    }
    String[] halves = suffix.split("@", 2);
    LabOptions varied = options.launcher(halves.length > 1 ? Path.of(halves[1]) : null);
    StringBuilder lines = new StringBuilder(config);
    boolean bare = false;
    for (String part : halves[0].split("\\+", -1)) {
      if (daemon != Daemon.WEFT || !part.matches("|driver|link-local|keys|.+=.+")) {
        throw Refusal.usage(
            "--daemons: \"%s\" is unknown; only Weft takes +driver, +link-local, +keys, +KEY=VALUE and @LAUNCHER"
                .formatted(name + suffix));
      }
      if (part.equals("driver")) {
        varied = varied.driverReadings();
      } else if (part.equals("link-local")) {
        bare = true;
      } else {
        lines.append('\n').append(part.equals("keys") ? Lab.KEYS : part);
      }
    }
    return new Contender(name + suffix, daemon, lines.toString(), varied, bare);
  }

  /** Why it cannot run here, if it cannot. */
  Optional<String> absence() {
    Optional<Tool> program =
        switch (daemon) {
          case OLSRD -> Optional.of(Tool.OLSRD);
          case BABELD -> Optional.of(Tool.BABELD);
          case BIRD -> Optional.of(Tool.BIRD);
          case WEFT, NONE -> Optional.empty();
        };
    return program.filter(tool -> tool.find().isEmpty()).map(Tool::absence);
  }

  /** With more settings, if it is Weft. */
  Contender with(List<String> settings) {
    return daemon == Daemon.WEFT
        ? new Contender(
            name, daemon, config + "\n" + String.join("\n", settings), options, linkLocal)
        : this;
  }

  /** A lab of this contender, whose daemons are yet to be started. */
  Lab build(Topology topology) {
    return Lab.build(on(topology), options);
  }

  /** The topology with this on every node that is to run a daemon. */
  Topology on(Topology topology) {
    return topology.eachNode(
        node ->
            node.daemon() == Daemon.NONE
                ? node
                : (linkLocal ? node.withoutIpv4(Node.ALL) : node).daemon(daemon).config(config));
  }
}
