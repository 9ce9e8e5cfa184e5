package weft.lab.sim.run;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import weft.core.config.Catalog;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.settings.Values;
import weft.core.virtual.DataPacket;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Scenario;
import weft.lab.sim.scenario.Variant;
import weft.lab.sim.traffic.Conversation;
import weft.lab.topology.Node;
import weft.lab.topology.Port;

/** The configuration of a simulated router. */
final class RouterConfig {

  private RouterConfig() {}

  /** Later lines win: the mesh's settings, then the variant's, then the node's own. */
  static String of(Layout layout, int number, Variant variant, Catalog catalog) {
    Node node = layout.topology().nodes().get(number);

    List<String> lines = new ArrayList<>();
    lines.add("router-id = " + quoted(node.address()));
    lines.add("announce = " + node.announced().stream().map(RouterConfig::quoted).toList());
    if (catalog.modes().containsKey("racarp")) {
      lines.add(
          "racarp.prefixes = " + searched(layout).stream().map(RouterConfig::quoted).toList());
    }
    if (catalog.modes().containsKey("slca")) {
      lines.add("slca.reservations = " + reservations(layout, number));
    }

    lines.addAll(List.of(layout.topology().config(), variant.config(), node.config()));
    return String.join("\n", lines);
  }

  static String of(Port port) {
    return "type = "
        + Values.word(port.type())
        + (port.channel() == null ? "" : ", channel = " + quoted(port.channel()));
  }

  /** RACARP looks for routes only inside prefixes that it is given. */
  private static List<Prefix> searched(Layout layout) {
    return Stream.concat(
            layout.topology().nodes().stream().map(node -> new Prefix(node.address(), 16)),
            Stream.of(Scenario.INTERNET))
        .distinct()
        .toList();
  }

  private static List<String> reservations(Layout layout, int node) {
    List<String> reservations = new ArrayList<>();
    for (int number = 0; number < layout.flows().size(); number++) {
      Layout.Ends flow = layout.flows().get(number);
      Rate rate = flow.plan().rate();
      if (flow.from() == node && flow.plan().reserved() && rate != null) {
        DataPacket packet = Conversation.packet(layout, number);
        reservations.add(
            "{ from = %s, to = %s, proto = udp, dport = %s, rate = \"%s bit/s\" }"
                .formatted(
                    quoted(packet.source()),
                    quoted(packet.destination()),
                    packet.destinationPort(),
                    rate.bitsPerSecond()));
      }
    }
    return reservations;
  }

  private static String quoted(Object value) {
    return ConfigUtil.quoteString(value.toString());
  }
}
