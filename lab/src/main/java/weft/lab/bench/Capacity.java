package weft.lab.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;
import weft.lab.traffic.Load;

/**
 * The rate that Weft shows for each link of the block without fading, against what TCP gets from
 * that link alone.
 */
final class Capacity {
  private static final Duration AFTER_START = Duration.ofSeconds(30);
  private static final double TOLERANCE = 0.25;

  /** In the model, links of one SNR are alike, so each SNR is measured once for a seed. */
  private static final Map<List<Number>, Double> ALONE_MBIT = new HashMap<>();

  private Capacity() {}

  /** If {@code saturated}, TCP fills n1-n2 and n6-n5 from the moment that they have routes. */
  static void run(Method method, Result result, boolean saturated) {
    Topology mesh = Scene.block().topology().wifi(air -> air.fading(0).seed(method.seed()));
    Duration wait = Objects.requireNonNullElse(method.length(), AFTER_START);
    Map<Link, Double> shown = new HashMap<>();
    try (Lab lab = result.contender.build(mesh)) {
      long start = System.nanoTime();
      lab.startDaemons();
      for (Scene.Flow flow :
          saturated ? List.of(Scene.flow(1, 2), Scene.flow(6, 5)) : List.<Scene.Flow>of()) {
        lab.node(flow.from()).awaitReach(flow.to());
        lab.node(flow.from()).send(flow.to(), Load.tcp((int) wait.toSeconds() + 60));
      }
      Wait.pause(wait.minusNanos(System.nanoTime() - start));
      lab.nodes().forEach(node -> read(lab, node, shown));
      result.put(Metric.AIR_LAG, Method.seconds(lab.wifi().worstLag()));
    }
    compare(mesh, shown, result);
  }

  /** A link that is missing, or has no rate, reads 0. */
  private static void read(Lab lab, LabNode node, Map<Link, Double> shown) {
    var neighbors = node.show("neighbors").get("neighbors");
    for (Link link : node.ports().get(0).links()) {
      shown.put(
          link,
          neighbors.where("address", lab.node(link.to()).address()).stream()
              .mapToDouble(row -> row.get("rateBps").numberOr(0) / 1e6)
              .sum());
    }
  }

  private static void compare(Topology mesh, Map<Link, Double> shown, Result result) {
    List<Double> errors = new ArrayList<>();
    Map<String, String> texts = new TreeMap<>();
    for (Link link :
        mesh.ports().values().stream().flatMap(ports -> ports.get(0).links().stream()).toList()) {
      double snr = Objects.requireNonNull(link.forward().snr());
      double alone =
          ALONE_MBIT.computeIfAbsent(List.of(mesh.wifi().seed(), snr), absent -> alone(mesh, link));
      double mbit = shown.getOrDefault(link, 0.0);
      errors.add(Math.abs(mbit / alone - 1));
      texts.merge(
          String.format(Locale.ROOT, "%2.0f dB, alone %.1f Mbit/s", snr, alone),
          String.format(Locale.ROOT, "%s-%s %.1f", link.from(), link.to(), mbit),
          (earlier, next) -> earlier + ", " + next);
    }
    long close = errors.stream().filter(error -> error <= TOLERANCE).count();
    result.put(Metric.RATES_WRONG, (double) (errors.size() - close));
    result.put(Metric.WORST_RATE_ERROR, 100 * errors.stream().max(Double::compare).orElseThrow());
    texts.forEach(result::note);
  }

  /**
   * Over iperf3's usual ten seconds. The other radios are left out: though they only listen, the
   * emulation of a full 54 Mbit/s link carries up to two fifths less with them.
   */
  private static double alone(Topology mesh, Link link) {
    Topology pair = Topology.empty().link(link).wifi(air -> mesh.wifi());
    try (Lab lab = Contender.STATIC.build(pair)) {
      StaticRoutes.write(lab, new Scene.Flow(List.of(link)));
      return lab.node(link.from()).send(link.to(), Load.tcp(10)).result().mbit();
    }
  }
}
