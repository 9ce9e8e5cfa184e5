package weft.lab.bench;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import weft.core.net.Address;
import weft.core.report.Refusal;
import weft.core.wire.Message;
import weft.core.wire.Tc;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Disk;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Topology;
import weft.lab.traffic.OlsrSpeaker;

/**
 * One real daemon whose only neighbour relays a large mesh to it. Times run from the first packet
 * sent to the kernel's table.
 */
final class Feeding {
  private static final int CHANGES = 21;
  private static final Duration BETWEEN_CHANGES = Duration.ofMillis(500);
  private static final long POLL_NANOS = 200_000;

  /** A node whose one link comes and goes. */
  private static final Address LEAF = Address.parse("10.95.0.1");

  private final FedMesh mesh;
  private final LabNode daemon;
  private final OlsrSpeaker feeder;

  private Feeding(FedMesh mesh, LabNode daemon, OlsrSpeaker feeder) {
    this.mesh = mesh;
    this.daemon = daemon;
    this.feeder = feeder;
  }

  static void run(FedMesh mesh, Result result) {
    inLab(mesh, result.contender, (lab, feeding) -> feeding.measure(result));
  }

  /** Hands over the lab once the daemon has all routes, with what keeps its neighbour heard. */
  static void whileFed(FedMesh mesh, Contender contender, BiConsumer<Lab, Runnable> work) {
    inLab(
        mesh,
        contender,
        (lab, feeding) -> {
          feeding.meet();
          feeding.feed();
          work.accept(lab, () -> feeding.feeder.hello(feeding.daemon.address()));
        });
  }

  private static void inLab(FedMesh mesh, Contender contender, BiConsumer<Lab, Feeding> work) {
    Topology pair =
        Topology.empty().link("fed", "feeder", 1).node("feeder", node -> node.daemon(Daemon.NONE));
    try (Lab lab = Lab.start(contender.on(pair), contender.options());
        OlsrSpeaker feeder =
            new OlsrSpeaker(lab.node("feeder").namespace(), lab.node("feeder").address())) {
      work.accept(lab, new Feeding(mesh, lab.node("fed"), feeder));
    }
  }

  private void meet() {
    List<Tc.Edge> own =
        Stream.concat(Stream.of(daemon.address()), mesh.hubs().stream())
            .map(Feeding::perfect)
            .toList();
    Wait.until(
        "the daemon to accept its neighbour",
        () -> {
          feeder.hello(daemon.address());
          feeder.send(feeder.topology(feeder.address(), own));
          return daemon.route("feeder").isPresent();
        });
  }

  /** Gives the seconds until all routes are in the kernel. */
  private double feed() {

    List<Address> reachable = mesh.reachable();
    int full = daemon.namespace().call(Feeding::destinations) + reachable.size();
    List<Message> all =
        new ArrayList<>(
            feeder.topology(LEAF, List.of(perfect(reachable.get(reachable.size() - 1)))));
    mesh.edges().keySet().forEach(node -> all.addAll(feeder.topology(node, edges(node))));
    return secondsUntil(all, full);
  }

  private void measure(Result result) {
    meet();
    Wait.pause(Duration.ofSeconds(2));
    result.put(Metric.MEMORY_FLOOR, daemon.process().residentMib());
    List<Address> reachable = mesh.reachable();
    result.put(Metric.ROUTES, reachable.size());
    result.put(Metric.TIME_TO_ROUTES, feed());

    int full = daemon.namespace().call(Feeding::destinations);

    Address farthest = reachable.get(reachable.size() - 1);
    result.put(
        Metric.LINK_CHANGE,
        IntStream.range(0, CHANGES)
            .mapToDouble(round -> 1e3 * toggle(farthest, round % 2 == 0, full)));
    result.put(Metric.MEMORY, daemon.process().residentMib());
  }

  private double toggle(Address node, boolean linked, int destinations) {
    feeder.hello(daemon.address());
    Wait.pause(BETWEEN_CHANGES);
    List<Tc.Edge> edges = edges(node);
    if (linked) {
      edges.add(perfect(LEAF));
    }
    return secondsUntil(feeder.topology(node, edges), destinations + (linked ? 1 : 0));
  }

  private List<Tc.Edge> edges(Address node) {
    List<Tc.Edge> edges = new ArrayList<>(mesh.edges().getOrDefault(node, List.of()));
    if (mesh.hubs().contains(node)) {
      edges.add(perfect(feeder.address()));
    }
    return edges;
  }

  private double secondsUntil(List<Message> messages, int wanted) {
    return daemon
        .namespace()
        .call(
            () -> {
              long start = System.nanoTime();
              feeder.send(messages);
              for (int found = destinations(); found != wanted; found = destinations()) {
                long waited = System.nanoTime() - start;
                if (waited > Wait.PATIENCE.toNanos()) {
                  throw Refusal.failed(
                      "the kernel's table has " + found + " entries, not " + wanted);
                }
                LockSupport.parkNanos(POLL_NANOS + waited / 100);
              }
              return (System.nanoTime() - start) / 1e9;
            });
  }

  /** How many addresses the main table has routes for; far cheaper to ask than a dump. */
  private static int destinations() {
    String statistics = Disk.read(Path.of("/proc/thread-self/net/fib_triestat"));
    int start = statistics.indexOf("Leaves:", statistics.indexOf("Main:")) + "Leaves:".length();
    return Integer.parseInt(statistics.substring(start, statistics.indexOf('\n', start)).strip());
  }

  private static Tc.Edge perfect(Address neighbor) {
    return new Tc.Edge(neighbor, OlsrSpeaker.PERFECT);
  }
}
