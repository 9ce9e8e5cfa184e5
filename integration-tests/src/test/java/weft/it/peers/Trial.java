package weft.it.peers;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import weft.core.net.Prefix;
import weft.core.report.Request;
import weft.it.peers.Sequence.Edge;
import weft.it.peers.Sequence.Step;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabLink;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.LabOptions;
import weft.lab.system.Namespace;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;

/** One run of a sequence on real daemons: with only the peer, or with Weft in some places. */
public final class Trial {
  /** What the gateways announce. */
  public static final Prefix PREFIX = Prefix.parse("10.80.1.0/24");

  private static final Duration SAMPLING = Duration.ofMillis(100);

  private final Peer peer;
  private final Sequence sequence;
  private final Set<Integer> weft;
  private final Lab lab;
  private final Set<Integer> gateways = ConcurrentHashMap.newKeySet();
  private final Set<Integer> down = ConcurrentHashMap.newKeySet();
  private final Set<Edge> cut = ConcurrentHashMap.newKeySet();

  private Trial(Peer peer, Sequence sequence, Set<Integer> weft, Lab lab) {
    this.peer = peer;
    this.sequence = sequence;
    this.weft = weft;
    this.lab = lab;
    gateways.addAll(sequence.gateways());
  }

  /** Gives the harm from each step until the next. */
  public static List<Harm> run(Peer peer, Sequence sequence, boolean mixed) {
    Set<Integer> weft = mixed ? sequence.weft() : Set.of();
    Topology topology = Topology.empty();
    for (int node = 0; node < Sequence.NODES; node++) {
      topology = topology.node(name(node), weft.contains(node) ? peer::planWeft : peer::plan);
    }
    for (Edge edge : sequence.edges()) {
      topology = topology.link(name(edge.a()), name(edge.b()), 1);
    }
    try (Lab lab = Lab.build(topology, LabOptions.DEFAULT)) {
      return new Trial(peer, sequence, weft, lab).play();
    }
  }

  private static String name(int node) {
    return "n" + (node + 1);
  }

  public Lab lab() {
    return lab;
  }

  public LabNode node(int node) {
    return lab.node(name(node));
  }

  public boolean runsWeft(int node) {
    return weft.contains(node);
  }

  /** False from a kill or a stop until the next start. A restart counts as running. */
  public boolean running(int node) {
    return !down.contains(node);
  }

  /** Whether the node is meant to announce {@link #PREFIX} now. */
  public boolean gateway(int node) {
    return gateways.contains(node);
  }

  /** Whether frames pass between two nodes now. */
  public boolean linked(int a, int b) {
    return List.of(new Edge(a, b), new Edge(b, a)).stream()
        .anyMatch(edge -> sequence.edges().contains(edge) && !cut.contains(edge));
  }

  /** The nodes to which a running node could have a route now, itself included. */
  public List<Integer> component(int from) {
    List<Integer> reached = new ArrayList<>(List.of(from));
    for (int at = 0; at < reached.size(); at++) {
      for (int next = 0; next < Sequence.NODES; next++) {
        if (running(next) && !reached.contains(next) && linked(reached.get(at), next)) {
          reached.add(next);
        }
      }
    }
    return reached;
  }

  private List<Harm> play() {
    peer.prepare(this);
    IntStream.range(0, Sequence.NODES).forEach(this::start);
    try (Gauge gauge = peer.gauge(this)) {
      Wait.until(
          "the mesh of seed " + sequence.seed() + " to come up",
          Wait.PATIENCE.multipliedBy(3),
          () -> gauge.read().equals(new Gauge.Reading(0, 0)));
      watch(gauge, peer.settling());
      List<Harm> harms = new ArrayList<>();
      for (Step step : sequence.steps()) {
        CompletableFuture<Void> change =
            CompletableFuture.runAsync(
                () -> apply(step), task -> Namespace.background("change", task));
        harms.add(watch(gauge, peer.pause()));
        change.join();
      }
      // What the last change leaves behind gets as long to show as the others' does on average.
      int last = harms.size() - 1;
      harms.set(last, harms.get(last).plus(watch(gauge, peer.pause())));
      lab.checkDaemons();
      return harms;
    }
  }

  private static Harm watch(Gauge gauge, Duration time) {
    Harm harm = Harm.NONE;
    long start = System.nanoTime();
    for (long before = start; before - start < time.toNanos(); ) {
      Wait.pause(SAMPLING);
      Gauge.Reading reading = gauge.read();
      long now = System.nanoTime();
      double seconds = (now - before) / 1e9;
      harm = harm.plus(new Harm(reading.looping() * seconds, reading.unreachable() * seconds));
      before = now;
    }
    return harm;
  }

  private void apply(Step step) {
    int subject = step.subject();
    switch (step.change()) {
      case LINK -> toggle(sequence.edges().get(subject));
      case PREFIX_BY_RELOAD -> renew(toggleGateway(subject), "reload");
      case PREFIX_BY_RESTART -> renew(toggleGateway(subject), "restart");
      case RELOAD -> renew(subject, "reload");
      case RESTART -> renew(subject, "restart");
      case KILL -> interrupt(subject, true);
      case STOP -> interrupt(subject, false);
    }
  }

  private void toggle(Edge edge) {
    LabLink link = lab.link(name(edge.a()), name(edge.b()));
    if (cut.contains(edge)) {
      link.mend();
      cut.remove(edge);
    } else {
      link.cut();
      cut.add(edge);
    }
  }

  private int toggleGateway(int node) {
    if (!gateways.remove(node)) {
      gateways.add(node);
    }
    return node;
  }

  /** No peer can take up a new configuration without ending. */
  private void renew(int node, String command) {
    if (runsWeft(node)) {
      configured(node).awaitReady().ask(Request.of(command));
    } else {
      peer.stop(node(node), false);
      start(node);
    }
  }

  private void interrupt(int node, boolean abruptly) {
    down.add(node);
    if (!runsWeft(node)) {
      peer.stop(node(node), abruptly);
    } else if (abruptly) {
      node(node).kill();
    } else {
      node(node).stop();
    }
    Wait.pause(peer.pause().dividedBy(2));
    down.remove(node);
    start(node);
  }

  private void start(int node) {
    if (runsWeft(node)) {
      configured(node).start();
    } else {
      peer.start(node(node), gateway(node));
    }
  }

  private LabNode configured(int node) {
    return node(node).configure(gateway(node) ? "announce = [\"" + PREFIX + "\"]" : "");
  }
}
