package weft.lab.bench;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Job;
import weft.lab.system.Wait;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

/** Conditions under which a daemon that heals quickly might raise false alarms, or a storm. */
final class Strain {
  private static final int COLUMNS = 8;
  private static final int ROWS = 5;
  private static final double CHANNEL_MBIT = 2;

  private Strain() {}

  /**
   * Three separate pairs carry traffic while every core spins. No link fails, so each time that a
   * node's route to its peer is deleted is a false alarm.
   */
  static void soak(Method method, Result result) {
    Topology pairs =
        Topology.empty()
            .link(Link.radio("lossy1", "lossy2", 1).loss(0.3))
            .link(Link.radio("saturated1", "saturated2", 6).mbit(10))
            .link("clean1", "clean2", 11)
            // With a prefix on offer at both ends, Weft judges the link as quickly as it ever does.
            .eachNode(node -> node.announce("10.99.0.0/24"));
    Map<String, Metric> metrics =
        Map.of(
            "lossy", Metric.LOSSY_ALARMS,
            "saturated", Metric.SATURATED_ALARMS,
            "clean", Metric.CLEAN_ALARMS);
    try (Lab lab = Lab.start(result.contender.on(pairs), result.contender.options())) {
      metrics.keySet().forEach(pair -> lab.node(pair + 1).awaitReach(pair + 2));
      Wait.pause(method.settle());
      Map<String, Job> monitors = new HashMap<>();
      lab.nodes()
          .forEach(
              node ->
                  monitors.put(node.name(), node.spawn(List.of("ip", "-4", "monitor", "route"))));
      metrics.keySet().forEach(pair -> lab.node(pair + 1).ping(pair + 2));
      for (int core = 0; core < Runtime.getRuntime().availableProcessors(); core++) {
        lab.node("clean1").spawn(List.of("sh", "-c", "while :; do :; done"));
      }
      lab.own(() -> new Flood(lab.node("saturated1"), lab.node("saturated2"), 12));
      lab.own(() -> new Flood(lab.node("saturated2"), lab.node("saturated1"), 12));
      Wait.pause(method.soak());
      lab.checkDaemons();
      metrics.forEach(
          (pair, metric) ->
              result.put(
                  metric,
                  (double)
                      monitors.entrySet().stream()
                          .filter(monitor -> monitor.getKey().startsWith(pair))
                          .flatMap(monitor -> monitor.getValue().output().lines())
                          .filter(line -> line.startsWith("Deleted 10.77."))
                          .count()));
    }
  }

  /** Each node hears the up to eight around it, with 20% loss, and all share one channel. */
  static void crowd(Method method, Result result) {
    Topology crowd = Topology.grid(COLUMNS, ROWS);
    for (int n = 1; n <= COLUMNS * (ROWS - 1); n++) {
      if (n % COLUMNS != 0) {
        crowd =
            crowd
                .link("n" + n, "n" + (n + COLUMNS + 1), 1)
                .link("n" + (n + 1), "n" + (n + COLUMNS), 1);
      }
    }
    crowd = crowd.eachLink(link -> link.loss(0.2)).airtime(1, CHANNEL_MBIT);
    try (Lab lab = result.contender.build(crowd)) {
      lab.startDaemons();
      // Pinging all pairs at once would itself fill the channel.
      for (LabNode node : lab.nodes()) {
        lab.node("n20").awaitReach(node.name());
      }
      Wait.pause(method.settle());
      double bytes = Usage.over(method.window(), lab.nodes()).bytes();
      result.put(Metric.IDLE_TRAFFIC, bytes);
      result.put(Metric.CHANNEL_USE, 100 * bytes * 8 * COLUMNS * ROWS / (CHANNEL_MBIT * 1e6));
      result.put(Metric.LATER_TRAFFIC, Usage.over(method.window(), lab.nodes()).bytes());
      lab.checkDaemons();
    }
  }
}
