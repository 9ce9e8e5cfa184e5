package weft.lab.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.core.net.Rate;
import weft.core.report.Refusal;
import weft.core.report.Request;
import weft.core.settings.Values;
import weft.lab.sim.scenario.ScenarioFile;
import weft.lab.topology.Daemon;
import weft.lab.topology.DirectionSettings;
import weft.lab.topology.Link;
import weft.lab.topology.Node;
import weft.lab.topology.Shaping;
import weft.lab.topology.Topology;

/** A topology on the command line, with the options that change all of it. */
final class TopologyArgument {
  @Parameters(
      paramLabel = "TOPOLOGY",
      description =
          "line:N, ring:N, grid:WxH, a scenario of weft sim, or a file: Weft's own format, NetJSON,"
              + " meshviewer, hopglass, meshnet-lab JSON, or olsrd's jsoninfo or txtinfo.")
  private String source = "";

  @Option(names = "--mode", paramLabel = "MODE", description = "The mode of the Weft nodes.")
  private @Nullable String mode;

  @Option(
      names = "--daemon",
      paramLabel = "NAME",
      description = "What all nodes run: weft, olsrd, babeld, bird or none.")
  private @Nullable Daemon daemon;

  @Option(names = "--link-local", description = "Give the mesh interfaces no IPv4 address.")
  private boolean linkLocal;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "A line of configuration for all Weft nodes; may be repeated.")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--airtime",
      paramLabel = "RATE",
      description = "Let the radios on each channel share this rate.")
  private @Nullable String airtime;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description =
          "Which mesh to draw from a scenario with a field, and the seed of 802.11 (default: 1).")
  private String seed = "1";

  @Option(names = "--fading", paramLabel = "HZ", description = "The Doppler shift on 802.11 links.")
  private @Nullable String fading;

  @Mixin private Qualities qualities = new Qualities();

  Topology read() {
    try {
      Topology topology = withOptions();
      topology.wifiChannels();
      return topology;
    } catch (IllegalArgumentException wrong) {
      throw Refusal.usage(source + ": " + wrong.getMessage());
    }
  }

  private Topology withOptions() {
    Request options = qualities.request("up");
    int drawn =
        options.with("seed", seed).get("seed", text -> Values.integer(text, 0, Integer.MAX_VALUE));
    Topology topology =
        ScenarioFile.topology(source, drawn)
            .eachLink(link -> link.both(way -> Qualities.apply(options, way)))
            .wifi(air -> air.seed(drawn));
    if (fading != null) {
      Request given = options.with("fading", fading);
      topology =
          topology.wifi(
              air ->
                  given.get("fading", text -> air.fading(DirectionSettings.measure(text, "Hz"))));
    }
    Daemon chosen = daemon;
    if (chosen != null) {
      topology = topology.eachNode(node -> node.daemon(chosen));
    }
    if (linkLocal) {
      topology = topology.eachNode(node -> node.withoutIpv4(Node.ALL));
    }
    if (mode != null) {
      topology = topology.mode(mode.toLowerCase(Locale.ROOT));
    }
    if (airtime != null) {
      Shaping shared =
          options.with("airtime", airtime).get("airtime", text -> Shaping.of(Rate.parse(text)));
      for (Link link : topology.links()) {
        if (link.channel() != null && !shared.equals(topology.airtime().get(link.channel()))) {
          topology = topology.airtime(link.channel(), shared);
        }
      }
    }
    return topology.config(String.join("\n", settings));
  }
}
