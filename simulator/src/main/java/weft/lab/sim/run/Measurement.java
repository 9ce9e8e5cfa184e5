package weft.lab.sim.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.lab.sim.traffic.Conversation;
import weft.lab.sim.traffic.Tally;

/**
 * One mode, load and seed. A figure that does not apply is missing.
 *
 * @param flows by the name of their plan, in the scenario's order
 */
record Measurement(Map<Figure, Double> figures, Map<String, Flows> flows) {
  /** The flows of one name; {@code timeline} is their throughput in equal parts of the duration. */
  public record Flows(Map<Figure, Double> figures, List<Double> timeline) {}

  static Measurement of(List<Conversation> conversations, Map<Figure, Double> others) {
    Map<String, List<Tally>> byName = new LinkedHashMap<>();
    conversations.forEach(
        flow ->
            byName
                .computeIfAbsent(flow.plan().name(), absent -> new ArrayList<>())
                .add(flow.tally()));
    Map<String, Flows> flows = new LinkedHashMap<>();
    byName.forEach(
        (name, tallies) ->
            flows.put(
                name,
                new Flows(
                    figures(tallies, Map.of()),
                    Arrays.stream(Tally.timeline(tallies)).boxed().toList())));
    return new Measurement(
        figures(conversations.stream().map(Conversation::tally).toList(), others), flows);
  }

  private static Map<Figure, Double> figures(List<Tally> tallies, Map<Figure, Double> others) {
    Map<Figure, Double> figures = new EnumMap<>(Figure.class);
    figures.put(Figure.THROUGHPUT, Tally.mbit(tallies));
    figures.put(Figure.LOSS, 100 * Tally.loss(tallies));
    figures.put(Figure.DELAY, Tally.delayMillis(tallies));
    figures.put(Figure.JITTER, Tally.jitterMillis(tallies));
    figures.put(Figure.HOPS, Tally.hops(tallies));
    figures.putAll(others);
    figures.values().removeIf(value -> !Double.isFinite(value));
    return figures;
  }
}
