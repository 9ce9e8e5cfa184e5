package weft.it.peers;

import java.time.Duration;
import java.util.List;
import weft.it.peers.Sequence.Change;
import weft.lab.mesh.LabNode;
import weft.lab.topology.Node;

/** Another implementation of a protocol that Weft speaks, as the differential test needs it. */
public interface Peer {
  /** The changes that sequences are drawn from. One that is listed twice is twice as likely. */
  List<Change> changes();

  /** From the first full reachability to the first change. */
  Duration settling();

  /** From one change to the next. */
  Duration pause();

  /** The plan of a node that runs the peer. */
  Node plan(Node node);

  /** The plan of a node that runs Weft, with the mode that speaks the peer's protocol. */
  Node planWeft(Node node);

  /** Prepares the machines of a mesh in which no daemon runs yet. */
  default void prepare(Trial trial) {}

  /** Starts the peer on a node, announcing {@link Trial#PREFIX} if it is a gateway. */
  void start(LabNode node, boolean gateway);

  /** Ends the peer on a node, with SIGKILL if {@code abruptly}. */
  void stop(LabNode node, boolean abruptly);

  /** What watches a mesh, pure or mixed, whose daemons have all been started. */
  Gauge gauge(Trial trial);
}
