package weft.lab.bench;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.net.Address;
import weft.core.settings.Values;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;

/** A whole real topology: how soon all its nodes reach each other, and what they send when idle. */
final class City {
  private static final Duration LOOK_AGAIN = Duration.ofSeconds(2);
  private static final int TTL = 64;

  private City() {}

  static void run(Method method, Result result) {
    try (Lab lab = result.contender.build(method.fed())) {
      long start = System.nanoTime();
      List<LabNode> nodes = lab.nodes();
      // Real routers do not share processors, so only a few daemons load their code at a time.
      int atOnce = 2 * Runtime.getRuntime().availableProcessors();
      for (int next = 0; next < nodes.size(); next++) {
        if (next >= atOnce) {
          nodes.get(next - atOnce).awaitReady();
        }
        nodes.get(next).launch();
      }
      long launched = System.nanoTime();
      result.put(Metric.LAUNCH, Method.seconds(Duration.ofNanos(launched - start)));
      int unreached = awaitRoutes(lab);
      if (unreached == 0) {
        result.put(Metric.REACH, Method.seconds(Duration.ofNanos(System.nanoTime() - launched)));
      } else {
        result.fail(
            unreached
                + " pairs of nodes have had no route after "
                + Values.format(Method.PATIENCE));
      }
      Wait.pause(method.settle());
      Usage idle = Usage.over(method.window(), nodes);
      lab.checkDaemons();
      result.put(Metric.IDLE_TRAFFIC, idle.bytes());
      result.put(Metric.IDLE_CPU, 100 * idle.cpuSeconds());
      result.put(Metric.MEMORY, nodes.stream().mapToDouble(node -> node.process().residentMib()));
    }
  }

  /**
   * Waits until the kernels' tables lead from every node to every other. Pinging all pairs would
   * put every link to use, and take more of the machine than the daemons do. Gives the number of
   * pairs that it gave up on.
   */
  private static int awaitRoutes(Lab lab) {
    Map<Address, LabNode> owners = new HashMap<>();
    lab.nodes().forEach(node -> node.ports().forEach(port -> owners.put(port.address(), node)));
    Map<LabNode, Set<LabNode>> unreached = new HashMap<>();
    lab.nodes().forEach(node -> unreached.put(node, new HashSet<>(lab.nodes())));
    long start = System.nanoTime();
    while (!unreached.isEmpty() && System.nanoTime() - start < Method.PATIENCE.toNanos()) {
      Wait.pause(LOOK_AGAIN);
      lab.checkDaemons();
      Map<LabNode, Map<Address, Address>> tables = new HashMap<>();
      lab.nodes().forEach(node -> tables.put(node, node.process().gateways()));
      unreached.forEach((from, goals) -> goals.removeIf(goal -> leads(from, goal, tables, owners)));
      unreached.values().removeIf(Set::isEmpty);
    }
    return unreached.values().stream().mapToInt(Set::size).sum();
  }

  private static boolean leads(
      LabNode from,
      LabNode goal,
      Map<LabNode, Map<Address, Address>> tables,
      Map<Address, LabNode> owners) {
    LabNode at = from;
    for (int hops = 0; hops < TTL && at != null && !at.equals(goal); hops++) {
      at = owners.get(tables.getOrDefault(at, Map.of()).get(goal.address()));
    }
    return goal.equals(at);
  }
}
