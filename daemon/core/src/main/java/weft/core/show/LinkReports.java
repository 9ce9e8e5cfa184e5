package weft.core.show;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.net.Channel;
import weft.core.net.LinkMetrics;
import weft.core.node.Node;
import weft.core.report.Report;
import weft.core.report.Row;
import weft.core.spectrum.Reading;
import weft.core.topology.Database;

/** What is known of this node's own links and radios. */
public final class LinkReports {
  private LinkReports() {}

  /** A row per link; parallel links to one neighbour have a row each. */
  public static Report neighbors(Node node, Neighborhood neighborhood, Database database) {
    List<LinkFacts> links =
        neighborhood.links().stream()
            .map(link -> LinkFacts.of(link, node, neighborhood, database))
            .toList();
    Report report = new Report();
    report.table("neighbors", () -> links.stream().sorted(LinkFacts.ORDER).map(LinkFacts::toRow));
    return report;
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
