package weft.samer;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import weft.core.net.Channel;
import weft.core.settings.Settings;
import weft.samer.mesh.Bounds;
import weft.samer.metric.Advertiser;

/** The section {@code samer} of the configuration; {@code reference.conf} describes each key. */
record SamerSettings(
    Bounds bounds, Advertiser.Pace pace, long choiceNanos, Map<Channel, Double> blockWeights) {
  static SamerSettings read(Settings section) {
    Duration choice =
        section.duration("choice-interval", Duration.ofMillis(10), Duration.ofSeconds(10));
    Duration sample =
        section.duration("sample-interval", Duration.ofMillis(500), Duration.ofMinutes(1));
    Duration advertise =
        section.duration("advertise-interval", Duration.ofMillis(500), Duration.ofMinutes(10));
    return new SamerSettings(
        new Bounds(
            section.integer("max-hops", 1, 255),
            section.number("max-cost-ratio", 1, 1000),
            section.number("sidestep-gain", 1.05, 1000),
            section.flag("spread-gateways"),
            section.flag("shared-air")),
        new Advertiser.Pace(
            section.number("smoothing", 0, 0.95),
            sample.toNanos(),
            advertise.toNanos(),
            section.number("significant-change", 0.05, 10)),
        choice.toNanos(),
        blockWeights(section));
  }

  private static Map<Channel, Double> blockWeights(Settings section) {
    Map<Channel, Double> weights = new TreeMap<>();
    for (Settings block : section.sections("block-weights")) {
      block.allowOnly(List.of("channel", "weight"));
      Channel channel = block.get("channel", Channel::parse);
      if (weights.put(channel, block.number("weight", 0.01, 1)) != null) {
        throw block.error("channel", channel + " is listed twice; keep one weight");
      }
    }
    return weights;
  }
}
