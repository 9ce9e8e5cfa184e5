package weft.status.metrics;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.lang.ref.Reference;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import weft.app.metrics.Figures;
import weft.core.report.Printable;
import weft.status.facts.Fields;
import weft.status.facts.Reports;
import weft.status.server.Answer;

/** One reading of every metric. Its registry is new, so a link that has gone leaves no series. */
public final class Scrape {
  /** Only so many links have series of their own; nothing is labelled by a distant node. */
  static final int MAX_LINKS = 256;

  private static final String TYPE = "text/plain; version=0.0.4; charset=utf-8";

  /** Prometheus sees no increase in a counter that first appears at 1. */
  private static final List<String> FROM_ZERO =
      List.of(
          "daemon.faults",
          "kernel.refusals",
          "links.down",
          "links.up",
          "packets.malformed",
          "reloads.refused",
          "reloads.reverted",
          "routes.changes",
          "state.write.errors");

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  private final Set<String> registered = new HashSet<>();

  private Scrape() {
    registry
        .config()
        .meterFilter(
            new MeterFilter() {
              @Override
              public Meter.Id map(Meter.Id id) {
                String help =
                    "See " + id.getName().replaceFirst("^weft\\.", "") + " in weft show counters";
                return id.getDescription() != null
                    ? id
                    : new Meter.Id(id.getName(), Tags.of(id.getTags()), null, help, id.getType());
              }
            });
  }

  public static Answer of(Reports reports) {
    Scrape scrape = new Scrape();
    Figures figures = reports.figures();
    Map<String, Long> counters = new TreeMap<>(figures.counters());
    FROM_ZERO.forEach(name -> counters.putIfAbsent(name, 0L));
    Meters meters = new Meters(scrape.registry);
    meters.update(new Figures(counters, figures.gauges()));
    scrape.status(reports.show("status"));
    scrape.links(reports.rows("neighbors"));
    reports.show("spectrum").rows("radios").forEach(scrape::radio);
    try {
      return Answer.of(TYPE, scrape.registry.scrape());
    } finally {
      // The registry holds the numbers weakly.
      Reference.reachabilityFence(meters);
      scrape.registry.close();
    }
  }

  private void status(Fields status) {
    Tags who = labels(status, "version", "mode", "name").and("router_id", status.text("routerId"));
    gauge("node.info", who, 1, "This node and its release");
    gauge("uptime.seconds", Tags.empty(), status.number("uptimeSeconds"), "Time since the start");
    gauge("warnings", Tags.empty(), status.rows("warnings").size(), "Warnings in weft show status");
    gauge(
        "mode.mismatches",
        Tags.empty(),
        status.rows("mismatches").size(),
        "Nodes with another mode or other parameters, up to 20");
    for (Fields device : status.rows("interfaces")) {
      gauge(
          "interface.up",
          labels(device, "interface"),
          device.is("state", "up") ? 1 : 0,
          "Whether a mesh interface is in use");
    }
  }

  private void links(List<Fields> links) {
    gauge(
        "links.unlisted",
        Tags.empty(),
        Math.max(0, links.size() - MAX_LINKS),
        "Links that have no series because there are too many");
    links.stream()
        .sorted(Comparator.comparing(link -> !link.is("state", "up")))
        .limit(MAX_LINKS)
        .forEach(this::link);
  }

  private void link(Fields link) {
    Tags tags = labels(link, "neighbor", "interface", "address");
    gauge(
        "neighbor.info",
        labels(link, "neighbor").and("name", Printable.of(link.text("neighborName"))),
        1,
        "The name of a neighbour");
    gauge("link.up", tags, link.is("state", "up") ? 1 : 0, "Whether routes may use the link");
    known(link, "lq", 1, "link.lq.ratio", tags, "The share of the neighbour's packets that arrive");
    known(link, "nlq", 1, "link.nlq.ratio", tags, "The share of packets that reach the neighbour");
    known(link, "etx", 1, "link.etx", tags, "Expected transmissions per packet");
    known(link, "rttMs", 1000, "link.rtt.seconds", tags, "Round-trip time");
    known(link, "rateBps", 8, "link.rate.bytes.per.second", tags, "The link's capacity");
    known(link, "loadBps", 8, "link.load.bytes.per.second", tags, "Traffic sent over the link");
  }

  private void radio(Fields radio) {
    Tags tags = labels(radio, "interface");
    known(radio, "centerMhz", 1e-6, "radio.frequency.hertz", tags, "The channel's centre");
    known(radio, "busy", 1, "radio.busy.ratio", tags, "The share of time that the channel is busy");
    known(radio, "noiseDbm", 1, "radio.noise.dbm", tags, "The noise floor");
    gauge(
        "radio.primary.user",
        tags,
        radio.flag("primary") ? 1 : 0,
        "Whether a primary user silences the radio");
  }

  private static Tags labels(Fields row, String... keys) {
    Tags tags = Tags.empty();
    for (String key : keys) {
      tags = tags.and(key, Printable.of(row.text(key)));
    }
    return tags;
  }

  private void known(Fields row, String key, double perUnit, String name, Tags tags, String help) {
    if (row.has(key)) {
      gauge(name, tags, row.number(key) / perUnit, help);
    }
  }

  private void gauge(String name, Tags tags, double value, String help) {
    // Parallel links repeat their neighbour's series, and Micrometer would log each repeat.
    if (registered.add(name + tags)) {
      Gauge.builder("weft." + name, () -> value).tags(tags).description(help).register(registry);
    }
  }
}
