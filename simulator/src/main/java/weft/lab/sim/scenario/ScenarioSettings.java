package weft.lab.sim.scenario;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.config.Catalog;
import weft.core.config.RouterSettings;
import weft.core.net.Channel;
import weft.core.net.Rate;
import weft.core.settings.Settings;
import weft.core.settings.Spelling;
import weft.core.settings.Values;
import weft.lab.sim.baseline.Baselines;
import weft.lab.topology.Daemon;
import weft.lab.topology.Node;
import weft.lab.topology.Topology;
import weft.lab.topology.TopologyFile;
import weft.lab.topology.TopologySettings;

/** The scenario format, which docs/simulator.md describes. It adds keys to the lab's. */
final class ScenarioSettings {
  private static final List<String> OWN_KEYS =
      List.of(
          "title",
          "topology",
          "field",
          "radio",
          "gateways",
          "primary-users",
          "flows",
          "loads",
          "warm-up",
          "duration",
          "frozen",
          "variants",
          "modes");
  private static final List<String> MESH_KEYS =
      List.of("field", "topology", "shape", "links", "nodes", "channels", "defaults");
  private static final int MAX_LISTED = 100;
  private static final double MAX_PACKETS = 1e9;

  private final Settings root;
  private final Catalog catalog;
  private final Topology topology;
  private final @Nullable Field field;
  private final Set<String> names;

  /** {@code files} reads the topology file that a scenario names. */
  ScenarioSettings(Settings root, Catalog catalog, Function<String, Topology> files) {
    root.allowOnly(Stream.concat(OWN_KEYS.stream(), TopologySettings.KEYS.stream()).toList());
    List<String> given = MESH_KEYS.stream().filter(root::has).toList();
    if (given.size() > 1 && OWN_KEYS.contains(given.get(0))) {
      throw root.error(
          given.get(1), "the " + given.get(0) + " gives the mesh already; remove one of the two");
    }
    Config labs = root.config();
    for (String key : OWN_KEYS) {
      labs = labs.withoutPath(key);
    }
    Topology written = TopologySettings.read(Settings.of(labs));
    this.root = root;
    this.catalog = catalog;
    this.topology =
        root.optional("topology", files)
            .map(named -> named.config(written.config()))
            .orElse(written);
    this.field = root.has("field") ? Field.read(root.section("field")) : null;
    if (field == null) {
      TopologyFile.inhabited(topology);
    }
    if (topology.nodes().size() > Scenario.MAX_NODES) {
      throw new IllegalArgumentException(
          "the simulator takes at most "
              + Scenario.MAX_NODES
              + " nodes, not "
              + topology.nodes().size()
              + "; use a part of the mesh");
    }
    this.names =
        new TreeSet<>(
            field == null ? topology.nodes().stream().map(Node::name).toList() : field.names());
  }

  /** Whether a file has more than a topology's keys. */
  static boolean addsTo(Settings root) {
    return OWN_KEYS.stream().anyMatch(root::has);
  }

  /** The defaults, for a topology alone. */
  static ScenarioSettings around(Topology topology, Catalog catalog) {
    return new ScenarioSettings(
        Settings.of(ConfigFactory.parseString("topology = given")), catalog, name -> topology);
  }

  Scenario read(String name) {
    Duration duration = time("duration", Duration.ofSeconds(1));
    List<Double> loads = root.list("loads", text -> Values.number(text, 0.01, 100));
    List<String> gateways = gateways();
    Map<String, Variant> variants = variants();
    Scenario scenario =
        new Scenario(
            name,
            root.has("title") ? root.text("title") : name,
            topology,
            field,
            RadioSettings.read(
                root.has("radio") ? root.section("radio") : Settings.of(ConfigFactory.empty())),
            gateways,
            few("primary-users", root.sections("primary-users")).stream()
                .map(
                    section ->
                        UserPlan.read(section, field != null, end(UserPlan.ALL), this::channel))
                .toList(),
            flows(duration, !gateways.isEmpty()),
            loads.isEmpty()
                ? List.of(1.0)
                : few("loads", loads.stream().distinct().sorted().toList()),
            time("warm-up", Duration.ZERO),
            duration,
            root.has("frozen") && root.flag("frozen"),
            variants,
            modes(variants));
    checkConfigs();
    checkWork(scenario);
    return scenario;
  }

  private Duration time(String key, Duration least) {
    return root.has(key) ? root.duration(key, least, Duration.ofHours(1)) : Duration.ofSeconds(20);
  }

  private <T> List<T> few(String key, List<T> items) {
    if (items.size() > MAX_LISTED) {
      throw root.error(key, "list at most " + MAX_LISTED);
    }
    return items;
  }

  /** A number stands for that many random nodes. */
  private List<String> gateways() {
    List<String> written = root.list("gateways", text -> text);
    List<String> gateways =
        written.size() == 1 && !names.contains(written.get(0)) && written.get(0).matches("-?[0-9]+")
            ? Collections.nCopies(
                root.integer("gateways", 0, Math.max(0, names.size() - 1)), FlowPlan.ANY)
            : root.list("gateways", end(FlowPlan.ANY));
    if (!gateways.isEmpty() && gateways.size() >= names.size()) {
      throw root.error("gateways", "leave a node that is no gateway");
    }
    return gateways;
  }

  private List<FlowPlan> flows(Duration duration, boolean hasGateway) {
    List<FlowPlan> flows = new ArrayList<>();
    int count = 0;
    for (Settings section : few("flows", root.sections("flows"))) {
      FlowPlan flow =
          FlowPlan.read(
              section,
              duration,
              end(FlowPlan.ANY),
              end(FlowPlan.ANY, FlowPlan.INTERNET, FlowPlan.EDGE));
      if (!names.contains(flow.to()) && flow.to().equals(FlowPlan.INTERNET) && !hasGateway) {
        throw section.error("to", "no node leads to the internet; set gateways");
      }
      if (!names.contains(flow.to()) && flow.to().equals(FlowPlan.EDGE) && field == null) {
        throw section.error("to", "only a field has an edge; name a node");
      }
      count += flow.count();
      if (count > FlowPlan.MAX_FLOWS) {
        throw section.error(
            "count", "a scenario has at most " + FlowPlan.MAX_FLOWS + " flows; use fewer");
      }
      flows.add(flow);
    }
    return root.has("flows") ? flows : List.of(FlowPlan.USUAL);
  }

  /** A parser for a node's name, or one of some words. */
  private UnaryOperator<String> end(String... words) {
    return text -> {
      String word = text.toLowerCase(Locale.ROOT);
      if (!names.contains(text) && !List.of(words).contains(word)) {
        List<String> choices = Stream.concat(Stream.of(words), names.stream()).toList();
        throw new IllegalArgumentException(
            "there is no node \""
                + text
                + "\"; "
                + Spelling.nearest(text, choices)
                    .map(near -> "did you mean \"" + near + "\"?")
                    .orElse("write a node's name or " + String.join(" or ", words)));
      }
      return names.contains(text) ? text : word;
    };
  }

  private Channel channel(String text) {
    Channel channel = Channel.parse(text);
    Stream<Channel> tuned =
        field == null
            ? topology.links().stream().flatMap(link -> Stream.ofNullable(link.channel()))
            : Stream.concat(
                field.channels().stream(),
                field.places().values().stream().flatMap(place -> place.channels().stream()));
    if (tuned.noneMatch(channel::overlaps)) {
      throw new IllegalArgumentException("no radio is on this channel; name one that is in use");
    }
    return channel;
  }

  private Map<String, Variant> variants() {
    Map<String, Variant> variants = Variant.known(catalog);
    if (root.has("variants")) {
      Settings all = root.section("variants");
      for (String name : few("variants", List.copyOf(all.names()))) {
        String key = ConfigUtil.joinPath(name);
        String word = name.toLowerCase(Locale.ROOT);
        if (!word.matches("[a-z0-9][\\w.=-]{0,39}") || variants.containsKey(word)) {
          throw all.error(
              key,
              "this name is taken or odd; use another, of up to 40 letters, digits and _ . = -");
        }
        Config config = all.section(key).config();
        check(config);
        variants.put(
            word,
            new Variant(
                word,
                config
                    .root()
                    .render(ConfigRenderOptions.concise().setFormatted(true).setJson(false))));
      }
    }
    return variants;
  }

  private void checkConfigs() {
    List<Settings> holders = new ArrayList<>(List.of(root));
    if (root.has("nodes")) {
      Settings nodes = root.section("nodes");
      nodes.names().forEach(name -> holders.add(nodes.section(ConfigUtil.joinPath(name))));
    }
    for (Settings holder : holders) {
      if (holder.isSection("config")) {
        check(holder.section("config").config());
      } else {
        holder.optional("config", this::checkText);
      }
    }
    for (Node node : topology.nodes()) {
      if (node.daemon() != Daemon.WEFT) {
        throw new IllegalArgumentException(
            "node "
                + node.name()
                + " runs "
                + Values.word(node.daemon())
                + ", and the simulator runs only Weft; use weft lab");
      }
    }
  }

  private String checkText(String text) {
    try {
      check(
          ConfigFactory.parseString(
                  text, ConfigParseOptions.defaults().setOriginDescription("its line"))
              .resolve());
      return text;
    } catch (ConfigException malformed) {
      throw new IllegalArgumentException(
          malformed.getMessage() + "; write a section, as in config { mode = ett }", malformed);
    }
  }

  /** Reads settings where they still know their lines. */
  private void check(Config config) {
    RouterSettings.read(
        Settings.over(
            catalog.defaults(),
            config.withFallback(ConfigFactory.parseString("interfaces.\"*\" {}"))),
        catalog,
        path -> {
          throw new IllegalArgumentException("the simulator reads no key files; remove the keys");
        });
  }

  /** The listed ones, else the file's one mode, else every mode that a router can have. */
  private List<String> modes(Map<String, Variant> variants) {
    List<String> listed =
        root.list(
            root.has("modes") ? "modes" : "mode", text -> Variant.named(text, variants).name());
    if (!listed.isEmpty()) {
      return listed.stream().distinct().toList();
    }
    return Stream.concat(Stream.of("olsr"), catalog.modes().keySet().stream())
        .filter(mode -> !Baselines.NAMES.contains(mode))
        .distinct()
        .toList();
  }

  private void checkWork(Scenario scenario) {
    double perSecond = 0;
    for (FlowPlan flow : scenario.flows()) {
      Rate rate = flow.rate();
      perSecond += rate == null ? 0 : flow.count() * rate.bitsPerSecond() / (8.0 * flow.size());
    }
    double loads = scenario.loads().stream().mapToDouble(load -> load).sum();
    if (perSecond * loads * scenario.duration().toSeconds() > MAX_PACKETS) {
      throw root.error(
          "flows", "a run sends at most a billion packets; lower the rates or the duration");
    }
  }
}
