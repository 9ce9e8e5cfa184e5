package weft.it.peers;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import weft.it.peers.Sequence.Change;
import weft.lab.mesh.LabNode;
import weft.lab.topology.Daemon;
import weft.lab.topology.Node;

/** ns-3's AODV at its defaults, beside RACARP at its own. ns-3 announces no prefixes. */
final class Ns3Aodv implements Peer {
  private final Map<LabNode, AodvNode> nodes = new ConcurrentHashMap<>();

  @Override
  public List<Change> changes() {
    return List.of(
        Change.LINK,
        Change.LINK,
        Change.LINK,
        Change.RELOAD,
        Change.RESTART,
        Change.KILL,
        Change.STOP);
  }

  /** The flows have their routes, and nothing is measured that would need longer. */
  @Override
  public Duration settling() {
    return Duration.ofSeconds(3);
  }

  /** A killed node stays away for twice as long as ns-3 keeps an unused route. */
  @Override
  public Duration pause() {
    return Duration.ofSeconds(12);
  }

  @Override
  public Node plan(Node node) {
    return node.daemon(Daemon.NONE);
  }

  @Override
  public Node planWeft(Node node) {
    return node.config("mode = racarp");
  }

  @Override
  public void prepare(Trial trial) {
    AodvNode.prepare(trial.lab());
  }

  @Override
  public void start(LabNode node, boolean gateway) {
    on(node).start();
  }

  @Override
  public void stop(LabNode node, boolean abruptly) {
    on(node).kill();
  }

  @Override
  public Gauge gauge(Trial trial) {
    return new PingFlows(trial, node -> on(trial.node(node)));
  }

  private AodvNode on(LabNode node) {
    return nodes.computeIfAbsent(node, absent -> new AodvNode(node, true));
  }
}
