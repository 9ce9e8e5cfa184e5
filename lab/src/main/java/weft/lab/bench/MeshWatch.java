package weft.lab.bench;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import weft.core.net.Address;
import weft.core.time.Nanos;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.Machine;
import weft.lab.system.Job;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;

/**
 * What a mesh on 802.11 does from now on: its paths, route events, lost links and the air's lag.
 */
final class MeshWatch {
  private static final Pattern TIMESTAMP = Pattern.compile("(?m)^\\[([-0-9T:.]+)]");
  private static final Pattern LINK_DOWN = Pattern.compile("link to ([0-9.]+) on (\\S+) is down");

  /** Route events this close together come from one computation. */
  private static final Duration ONE_CHANGE = Duration.ofMillis(20);

  /** The load is not steady yet, and routes that are found on demand are being set up. */
  private static final Duration START = Duration.ofSeconds(2);

  private final Lab lab;
  private final LocalDateTime steadyFrom = LocalDateTime.now(ZoneId.systemDefault()).plus(START);
  private final List<Job> monitors;
  private final Map<LabNode, Integer> logLengths = new HashMap<>();
  private final Map<LabNode, Long> downsBefore = new LinkedHashMap<>();
  private final Map<String, Integer> paths = new LinkedHashMap<>();

  MeshWatch(Lab lab) {
    this.lab = lab;
    monitors =
        lab.nodes().stream()
            .map(node -> node.spawn(List.of("ip", "-ts", "-o", "-4", "monitor", "route")))
            .toList();
    for (LabNode node : lab.nodes()) {
      if (node.plan().daemon() == Daemon.WEFT) {
        logLengths.put(node, node.log().length());
        downsBefore.put(node, node.counter("links.down"));
      }
    }
    lab.wifi().recentLag();
  }

  /** Samples each flow's path once a second, or as often as a busy machine allows. */
  void samplePaths(List<Scene.Flow> flows, int seconds) {
    long start = System.nanoTime();
    for (long second = 0; second < seconds; second = (System.nanoTime() - start) / Nanos.SECOND) {
      flows.forEach(this::samplePath);
      while (System.nanoTime() - start < (second + 1) * Nanos.SECOND) {
        Wait.pause(Duration.ofMillis(10));
      }
    }
  }

  /** A path reads "n1-n2-n3", with the radio before each node where the sender has several. */
  void samplePath(Scene.Flow flow) {
    StringBuilder path = new StringBuilder(flow.from());
    String at = flow.from();
    boolean severalRadios = lab.node(at).ports().size() > 1;
    for (Machine.Hop hop : lab.hops(flow.from(), flow.to())) {
      path.append(severalRadios ? "-" + hop.device() + "-" : "-").append(hop.via());
      at = hop.via();
    }
    paths.merge(path + (at.equals(flow.to()) ? "" : "-?"), 1, Integer::sum);
  }

  void report(Result result) {
    result.put(Metric.AIR_LAG, Method.seconds(lab.wifi().recentLag()));
    result.put(
        Metric.ROUTE_EVENTS,
        (double) monitors.stream().mapToLong(job -> job.output().lines().count()).sum());
    double tens =
        Math.max(
                1,
                Duration.between(steadyFrom, LocalDateTime.now(ZoneId.systemDefault())).toMillis())
            / 10_000.0;
    result.put(
        Metric.ROUTE_CHANGES,
        monitors.stream().mapToLong(this::changes).average().orElseThrow() / tens);
    result.note("paths", tally(paths));
    if (!downsBefore.isEmpty()) {
      result.put(
          Metric.LINKS_DOWN,
          downsBefore.entrySet().stream()
              .mapToDouble(before -> before.getKey().counter("links.down") - before.getValue())
              .sum());
      result.note("down", tally(downsByLink()));
    }
  }

  private long changes(Job monitor) {
    long changes = 0;
    LocalDateTime quietFrom = steadyFrom;
    for (Matcher stamp = TIMESTAMP.matcher(monitor.output()); stamp.find(); ) {
      LocalDateTime at = LocalDateTime.parse(stamp.group(1));
      if (at.isAfter(quietFrom)) {
        changes++;
        quietFrom = at.plus(ONE_CHANGE);
      }
    }
    return changes;
  }

  private Map<String, Integer> downsByLink() {
    Map<String, Integer> downs = new TreeMap<>();
    logLengths.forEach(
        (node, length) -> {
          Matcher line = LINK_DOWN.matcher(node.log().substring(length));
          while (line.find()) {
            String peer = lab.nameOf(Address.parse(line.group(1)));
            Double snr =
                lab.link(node.name(), peer, line.group(2)).current().get(0).forward().snr();
            downs.merge("%s-%s (%.0f dB)".formatted(node, peer, snr), 1, Integer::sum);
          }
        });
    return downs;
  }

  private static String tally(Map<String, Integer> counts) {
    return counts.entrySet().stream()
        .map(entry -> entry.getKey() + " ×" + entry.getValue())
        .collect(Collectors.joining(", "));
  }
}
