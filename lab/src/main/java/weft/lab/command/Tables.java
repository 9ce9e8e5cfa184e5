package weft.lab.command;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.core.net.Rate;
import weft.core.report.Report;
import weft.core.report.Row;
import weft.core.settings.Values;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabLink;
import weft.lab.mesh.LabNode;
import weft.lab.topology.Daemon;
import weft.lab.topology.Direction;
import weft.lab.topology.LanHost;
import weft.lab.topology.Link;
import weft.lab.topology.Node;
import weft.lab.topology.Port;
import weft.lab.topology.Topology;
import weft.lab.topology.Wifi;

/** Topologies and running labs as reports. */
final class Tables {
  private Tables() {}

  static Report of(Topology topology) {
    Report report = new Report();
    var ports = topology.ports();
    for (Node node : topology.nodes()) {
      node(report, node, ports.getOrDefault(node.name(), List.of()));
    }
    topology.links().forEach(link -> link(report, link));
    channels(report, topology);
    return report;
  }

  static Report of(Lab lab) {
    Report report = new Report();
    lab.nodes().forEach(node -> node(report, node));
    lab.topology().links().forEach(link -> link(report, lab, link));
    channels(report, lab.topology());
    if (lab.wifi().inUse()) {
      report.facts().millis("airLag", lab.wifi().worstLag().toNanos() / 1e6);
    }
    return report;
  }

  static void node(Report report, LabNode node) {
    boolean none = node.plan().daemon() == Daemon.NONE;
    node(report, node.plan(), node.ports())
        .put("state", none ? null : node.running() ? "running" : "stopped")
        .put("pid", node.running() ? node.process().pid() : null);
  }

  private static Row node(Report report, Node node, List<Port> ports) {
    for (LanHost host : node.hosts()) {
      report.table("nodes");
      report
          .addRow("hosts")
          .put("name", host.name())
          .put("node", node.name())
          .put("addresses", host.seats().stream().map(LanHost.Seat::address).toList());
    }
    Node.Location place = node.location();
    return report
        .addRow("nodes")
        .put("name", node.name())
        .put("address", node.address())
        .put("daemon", node.daemon())
        .put("interfaces", ports.stream().map(Port::name).toList())
        .detail("mtu", node.mtu())
        .detail("latitude", place == null ? null : place.latitude())
        .detail("longitude", place == null ? null : place.longitude())
        .put("announces", node.announced().isEmpty() ? null : node.announced());
  }

  static void link(Report report, Lab lab, Link planned) {
    LabLink live = lab.link(planned.from(), planned.to(), planned.interfaceAt(planned.from()));
    link(report, live.current().get(0))
        .put("state", !live.hasCarrier() ? "no-carrier" : live.isCut() ? "cut" : "up");
  }

  private static Row link(Report report, Link link) {
    Row row =
        report
            .addRow("links")
            .put("from", link.from())
            .put("to", link.to())
            .put("type", link.type())
            .put("channel", link.channel());
    if (link.hasSnr()) {
      both(row, link, "snrDb", "snr", Direction::snr, way -> way.snr() + " dB");
    }
    both(
        row,
        link,
        "loss",
        "loss",
        Direction::loss,
        way -> Math.round(way.loss() * 1e3) / 10.0 + "%");
    both(
        row,
        link,
        "rateBps",
        "rate",
        Tables::bitsPerSecond,
        way -> Objects.toString(way.rate(), "-"));
    both(
        row,
        link,
        "delayMs",
        "delay",
        way -> way.delay().toNanos() / 1e6,
        way -> Values.format(way.delay()));
    return row;
  }

  private static @Nullable Object bitsPerSecond(Direction way) {
    Rate rate = way.rate();
    return rate == null ? null : rate.bitsPerSecond();
  }

  /** In JSON a pair, forward and backward; in text one value where the two agree. */
  private static void both(
      Row row,
      Link link,
      String key,
      String heading,
      Function<Direction, @Nullable Object> value,
      Function<Direction, String> text) {
    String forward = text.apply(link.forward());
    String backward = text.apply(link.backward());
    row.put(
        key,
        Arrays.asList(value.apply(link.forward()), value.apply(link.backward())),
        heading,
        forward.equals(backward) ? forward : forward + ", back " + backward);
  }

  private static void channels(Report report, Topology topology) {
    new TreeMap<>(topology.airtime())
        .forEach(
            (channel, shared) ->
                report.addRow("channels").put("channel", channel).rate("airtime", shared.rate()));
    for (Wifi.Foreign station : topology.wifi().foreign()) {
      report
          .addRow("channels")
          .put("channel", station.channel())
          .put("foreign", station.share())
          .put("near", station.near().isEmpty() ? null : station.near());
    }
    if (topology.wifi().fadingHz() > 0) {
      report.facts().put("fadingHz", topology.wifi().fadingHz());
    }
  }
}
