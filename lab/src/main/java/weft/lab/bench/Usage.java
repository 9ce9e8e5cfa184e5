package weft.lab.bench;

import java.time.Duration;
import java.util.List;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;

/** What some nodes spend, on average per node and second. */
record Usage(double bytes, double cpuSeconds) {
  static Usage over(Duration window, List<LabNode> nodes) {
    long start = System.nanoTime();
    Usage before = total(nodes);
    Wait.pause(window);
    double nodeSeconds = nodes.size() * (System.nanoTime() - start) / 1e9;
    Usage after = total(nodes);
    return new Usage(
        (after.bytes - before.bytes) / nodeSeconds,
        (after.cpuSeconds - before.cpuSeconds) / nodeSeconds);
  }

  static long bytesSent(List<LabNode> nodes) {
    return nodes.stream()
        .flatMap(node -> node.ports().stream().map(port -> node.bytes(port.name()).sent()))
        .mapToLong(Long::longValue)
        .sum();
  }

  private static Usage total(List<LabNode> nodes) {
    return new Usage(
        (double) bytesSent(nodes),
        nodes.stream().mapToDouble(node -> Method.seconds(node.process().cpuTime())).sum());
  }
}
