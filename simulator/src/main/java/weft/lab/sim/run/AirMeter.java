package weft.lab.sim.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import weft.lab.sim.radio.Transceiver;
import weft.lab.sim.scenario.Scenario;

/** Measures the use of the air from the moment at which it is made. */
final class AirMeter {
  private final World world;
  private final List<Transceiver> wireless;
  private final long startNanos;
  private final long controlBytes;
  private final long controlNanos;
  private final long disturbingNanos;
  private final Map<Transceiver, Long> busyNanos = new HashMap<>();

  /** The links as they are now, each with its blocks: the pairs of radios that join its nodes. */
  private final Map<List<Integer>, List<Block>> links = new LinkedHashMap<>();

  private record Block(Transceiver one, Transceiver other, long bytesBefore) {
    long bytes() {
      return one.dataBytes(other.device().address())
          + other.dataBytes(one.device().address())
          - bytesBefore;
    }
  }

  AirMeter(World world) {
    this.world = world;
    wireless = world.radios.stream().filter(Transceiver::wireless).toList();
    startNanos = world.mesh.now();
    controlBytes = controlBytes();
    controlNanos = world.air.controlNanos();
    disturbingNanos = world.air.disturbingNanos();
    for (Transceiver radio : wireless) {
      busyNanos.put(radio, radio.busyNanos(startNanos));
      for (Transceiver.Reach reach : radio.reach().values()) {
        if (radio.node() < reach.to().node()) {
          links
              .computeIfAbsent(
                  List.of(radio.node(), reach.to().node()), absent -> new ArrayList<>())
              .add(new Block(radio, reach.to(), new Block(radio, reach.to(), 0).bytes()));
        }
      }
    }
  }

  Map<Figure, Double> read() {
    double nanos = (double) (world.mesh.now() - startNanos);
    Scenario scenario = world.layout.scenario();
    Map<Figure, Double> figures = new EnumMap<>(Figure.class);
    figures.put(
        Figure.PEAK,
        100 * wireless.stream().mapToDouble(this::busy).max().orElse(Double.NaN) / nanos);
    figures.put(
        Figure.LINK_BUSY_SPREAD,
        spread(
            blocks ->
                blocks.stream()
                        .mapToDouble(block -> Math.max(busy(block.one()), busy(block.other())))
                        .sum()
                    / blocks.size()));
    figures.put(
        Figure.LINK_TRAFFIC_SPREAD,
        spread(blocks -> (double) blocks.stream().mapToLong(Block::bytes).sum()));
    if (!scenario.frozen()) {
      figures.put(
          Figure.CONTROL, (controlBytes() - controlBytes) * 1e9 / nanos / scenario.nodeCount());
      figures.put(
          Figure.CONTROL_AIRTIME,
          100 * (world.air.controlNanos() - controlNanos) / nanos / wireless.size());
    }
    if (!scenario.primaryUsers().isEmpty()) {
      figures.put(Figure.DISTURBANCE, (world.air.disturbingNanos() - disturbingNanos) / 1e9);
    }
    return figures;
  }

  private long controlBytes() {
    return world.radios.stream().mapToLong(radio -> radio.device().controlBytes()).sum();
  }

  private double busy(Transceiver radio) {
    return (double) (radio.busyNanos(world.mesh.now()) - busyNanos.getOrDefault(radio, 0L));
  }

  /** The standard deviation of a figure over all links, as a share of its highest value. */
  private double spread(ToDoubleFunction<List<Block>> figure) {
    double[] values = links.values().stream().mapToDouble(figure).toArray();
    double mean = Arrays.stream(values).average().orElse(Double.NaN);
    double variance =
        Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum() / values.length;
    return Math.sqrt(variance) / Arrays.stream(values).max().orElse(Double.NaN);
  }
}
