package weft.core.show;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.core.link.Greetings;
import weft.core.link.Link;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.LinkMetrics;
import weft.core.net.Rate;
import weft.core.node.Node;
import weft.core.report.Report;
import weft.core.report.Row;
import weft.core.spectrum.Reading;
import weft.core.time.Nanos;
import weft.core.topology.Database;
import weft.core.wire.Advert;
import weft.core.wire.Hello;

/** What is known of this node's own links and radios. */
public final class LinkReports {
  private LinkReports() {}

  /** A row per link; parallel links to one neighbour have a row each. */
  public static Report neighbors(Node node, Neighborhood neighborhood, Database database) {
    Report report = new Report();
    report.table("neighbors");
    Map<Address, Hello.Role> roles = neighborhood.roles();
    List<Link> links = new ArrayList<>(neighborhood.links());
    links.sort(Comparator.comparing(Link::neighbor).thenComparing(link -> link.local().name()));
    for (Link link : links) {
      Advert far = database.advert(link.neighbor());
      Greetings greetings = link.greetings();
      Advert.Link told = link.advertised();
      Row row =
          report
              .addRow("neighbors")
              .node("neighbor", link.neighbor(), far.name())
              .put("interface", link.local().name())
              .detail("address", link.address())
              .detail("localAddress", link.local().address())
              .put("channel", link.local().channel())
              .put("state", link.state());
      addFigures(row, link, wayBack(node, link, far));
      row.detail("cost", told == null ? null : inEtx(told.quality().cost()))
          .put("speaks", link.foreign() ? "olsr" : "weft")
          .detail("mode", far.foreign() ? null : far.mode())
          .detail("busy", link.busy())
          .detail("restarting", greetings.holding())
          .detail("relay", roles.get(link.neighbor()) == Hello.Role.RELAY)
          .detail("selectsUs", greetings.selectsUs(node.now()))
          .detail("willingness", greetings.willingness())
          .detail(
              "twoHop",
              greetings.twoHop().stream()
                  .filter(address -> !neighborhood.isOwn(address))
                  .sorted()
                  .toList())
          .detail("helloIntervalMs", greetings.intervalNanos() / Nanos.MILLISECOND)
          .detail("validMs", (greetings.heardUntil() - node.now()) / Nanos.MILLISECOND);
    }
    return report;
  }

  private static void addFigures(Row row, Link link, Optional<LinkMetrics> back) {
    LinkMetrics now = link.measured();
    boolean twoWay = now.lq() > 0 && now.nlq() > 0;
    row.put("lq", now.lq() / 255.0)
        .put("nlq", now.nlq() / 255.0)
        .put("etx", twoWay ? inEtx(now.etx()) : null)
        .put("costFactor", now.costPercent() == 100 ? null : now.costPercent() / 100.0)
        .millis("rtt", now.rttMicros() == 0 ? null : now.rttMicros() / 1000.0)
        .detail("rttSource", now.rttMicros() == 0 ? null : "echo")
        .rate("rate", now.rateBps() == 0 ? null : new Rate(now.rateBps()))
        .put(
            "rateSource",
            link.rateSource(),
            "from",
            Objects.requireNonNullElse(link.rateSource(), "-"))
        .detail(
            "reverseRateBps", back.map(LinkMetrics::rateBps).filter(rate -> rate > 0).orElse(null))
        .millis(
            "ett", twoWay && now.rateBps() > 0 ? (double) now.ettNanos() / Nanos.MILLISECOND : null)
        .rate("load", new Rate(now.loadBps()))
        .detail(
            "reverseLoadBps", back.map(LinkMetrics::loadBps).filter(load -> load > 0).orElse(null));
  }

  private static Optional<LinkMetrics> wayBack(Node node, Link link, Advert far) {
    return far.links().stream()
        .filter(
            back ->
                back.neighbor().equals(node.id())
                    && back.radio() == link.neighborRadio()
                    && back.neighborRadio() == link.local().id())
        .findFirst()
        .map(Advert.Link::metrics);
  }

  static double inEtx(long cost) {
    return (double) cost / LinkMetrics.ETX_ONE;
  }

  /** A row per mesh interface, and one per reading with its source and age. */
  public static Report spectrum(Node node, Neighborhood neighborhood) {
    Report report = new Report();
    report.table("radios");
    report.table("readings");
    for (MeshInterface local : neighborhood.interfaces()) {
      Channel channel = local.channel();
      report
          .addRow("radios")
          .put("interface", local.name())
          .put("type", local.type())
          .put("channel", channel)
          .detail("centerMhz", channel == null ? null : channel.centerMhz())
          .detail("widthMhz", channel == null ? null : channel.widthMhz())
          .put("hardware", local.hardware())
          .put(
              "busy",
              local
                  .reading(Reading.Busy.class)
                  .map(sample -> sample.reading().fraction())
                  .orElse(null))
          .put(
              "noiseDbm",
              local.reading(Reading.Noise.class).map(sample -> sample.reading().dbm()).orElse(null))
          .put("region", local.inRegion())
          .put("primary", local.silenced())
          .rate("receiving", local.receiving())
          .rate("sending", local.sending());
      Readings readings = new Readings(report, local, node.now());
      readings.add(
          "channel", local.settings().channel(), Reading.Tuned.class, Reading.Tuned::channel);
      readings.add(
          "hardware", local.settings().radio(), Reading.Hardware.class, Reading.Hardware::name);
      readings.add("busy", null, Reading.Busy.class, Reading.Busy::fraction);
      readings.add("noiseDbm", null, Reading.Noise.class, Reading.Noise::dbm);
      readings.add(
          "region",
          local.settings().region() ? true : null,
          Reading.Region.class,
          Reading.Region::inside);
      readings.add("primary", null, Reading.Primary.class, Reading.Primary::active);
    }
    return report;
  }

  private record Readings(Report report, MeshInterface local, long now) {
    <R extends Reading> void add(
        String figure, @Nullable Object configured, Class<R> kind, Function<R, Object> value) {
      if (configured != null) {
        row(figure, configured, "configured").seconds("age", null);
      } else {
        local
            .reading(kind)
            .ifPresent(
                sample ->
                    row(figure, value.apply(sample.reading()), sample.source())
                        .seconds("age", now - sample.takenAt()));
      }
    }

    private Row row(String figure, Object value, String source) {
      return report
          .addRow("readings")
          .put("interface", local.name())
          .put("figure", figure)
          .put("value", value)
          .put("source", source);
    }
  }
}
