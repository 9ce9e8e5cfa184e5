package weft.it.peers;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import weft.it.peers.Sequence.Change;
import weft.lab.mesh.LabNode;
import weft.lab.topology.Daemon;
import weft.lab.topology.Node;

/** olsrd at its defaults, beside Weft at its own. */
final class Olsrd implements Peer {
  @Override
  public List<Change> changes() {
    List<Change> changes = new ArrayList<>(List.of(Change.values()));
    changes.addAll(List.of(Change.LINK, Change.LINK));
    return changes;
  }

  /** olsrd judges a link over 32 s. */
  @Override
  public Duration settling() {
    return Duration.ofSeconds(35);
  }

  /** olsrd gives a silent link up after 20 s, and has told the mesh 10 s later. */
  @Override
  public Duration pause() {
    return Duration.ofSeconds(30);
  }

  @Override
  public Node plan(Node node) {
    return node.daemon(Daemon.OLSRD);
  }

  @Override
  public Node planWeft(Node node) {
    return node;
  }

  @Override
  public void start(LabNode node, boolean gateway) {
    node.configure(gateway ? "Hna4 {\n" + Trial.PREFIX + "\n}" : "").start();
  }

  @Override
  public void stop(LabNode node, boolean abruptly) {
    if (abruptly) {
      node.kill();
    } else {
      node.stop();
    }
  }

  @Override
  public Gauge gauge(Trial trial) {
    return new RouteWalk(trial);
  }
}
