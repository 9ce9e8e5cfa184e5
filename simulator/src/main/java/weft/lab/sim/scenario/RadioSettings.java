package weft.lab.sim.scenario;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.core.net.Rate;
import weft.core.settings.Settings;
import weft.core.settings.Values;
import weft.lab.topology.Shaping;

/**
 * What all radios of a scenario have in common.
 *
 * @param rates by rising distance; nothing is received beyond the last
 * @param senseRange how many metres away a transmission keeps others from starting
 * @param loss the share of frames that fade away on a field, whatever the distance
 * @param linkRate of a written radio link that states none
 * @param broadcastRate the most at which a broadcast is sent
 * @param queue how many data frames, and as many of the router's own, may wait at an interface
 * @param wifi whether frames pay 802.11's overhead and are retried
 * @param driver whether a router is told anything about its radios
 * @param sensing how often a router is told of busy time, rates and primary users
 */
public record RadioSettings(
    List<Step> rates,
    double senseRange,
    double loss,
    Rate linkRate,
    Rate broadcastRate,
    int queue,
    boolean wifi,
    boolean driver,
    Duration sensing) {

  /** Table I of the LIBRA paper, in Mbit/s, for each further 25 m. */
  private static final int[] TABLE = {54, 48, 36, 24, 18, 12, 9, 6, 2, 1};

  /** The LIBRA paper senses 550 m and transmits 250 m. */
  private static final double SENSE_PER_RANGE = 2.2;

  /** The rate up to a distance. */
  public record Step(double metres, Rate rate) {}

  static RadioSettings read(Settings section) {
    section.allowOnly(
        List.of(
            "rates",
            "sense-range",
            "loss",
            "link-rate",
            "broadcast-rate",
            "queue",
            "wifi",
            "driver",
            "sensing"));
    List<Step> rates = rates(section);
    double range = rates.get(rates.size() - 1).metres();
    double senseRange =
        section.optional("sense-range", Units::metres).orElse(SENSE_PER_RANGE * range);
    if (senseRange < range) {
      throw section.error(
          "sense-range", "a radio senses at least as far as it receives; write more");
    }
    return new RadioSettings(
        rates,
        senseRange,
        section.optional("loss", text -> Values.number(text, 0, 1)).orElse(0.0),
        section.optional("link-rate", RadioSettings::rate).orElse(Rate.mbit(54)),
        section.optional("broadcast-rate", RadioSettings::rate).orElse(Rate.mbit(6)),
        section.has("queue") ? section.integer("queue", 1, 10_000) : 50,
        !section.has("wifi") || section.flag("wifi"),
        !section.has("driver") || section.flag("driver"),
        section.has("sensing")
            ? section.duration("sensing", Duration.ofMillis(50), Duration.ofMinutes(1))
            : Duration.ofSeconds(1));
  }

  private static List<Step> rates(Settings section) {
    List<Step> rates = new ArrayList<>();
    for (Settings step : section.sections("rates")) {
      step.allowOnly(List.of("distance", "rate"));
      rates.add(
          new Step(step.get("distance", Units::metres), step.get("rate", RadioSettings::rate)));
    }
    if (rates.size() > 100) {
      throw section.error("rates", "list at most 100 steps");
    }
    rates.sort(Comparator.comparingDouble(Step::metres));
    return rates.isEmpty()
        ? IntStream.range(0, TABLE.length)
            .mapToObj(i -> new Step(25.0 * (i + 1), Rate.mbit(TABLE[i])))
            .toList()
        : rates;
  }

  /** A rate that the lab could emulate too. */
  static Rate rate(String text) {
    return Shaping.of(Rate.parse(text)).rate();
  }

  /** Null beyond the range. */
  public @Nullable Rate rateAt(double metres) {
    for (Step step : rates) {
      if (metres <= step.metres()) {
        return step.rate();
      }
    }
    return null;
  }
}
