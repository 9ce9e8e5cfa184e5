package weft.lab.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

/**
 * A mesh on ns-3's 802.11 with its TCP flows.
 *
 * @param length how long the flows run, unless the user says otherwise
 */
record Scene(Topology topology, List<Flow> flows, Duration length) {
  static final int CHANNEL = 36;

  /**
   * A flow.
   *
   * @param route the links that static routes give it, each seen from its sender
   */
  record Flow(List<Link> route) {
    String from() {
      return route.get(0).from();
    }

    String to() {
      return route.get(route.size() - 1).to();
    }
  }

  /** Two rows of three. The long links deliver hellos, but little else. */
  static Scene block() {
    Topology mesh = nodes(6);
    mesh = links(mesh, CHANNEL, 22, 1, 2, 2, 3, 4, 5, 5, 6, 1, 4, 2, 5, 3, 6);
    mesh = links(mesh, CHANNEL, 12, 1, 5, 2, 4, 2, 6, 3, 5);
    mesh = links(mesh, CHANNEL, 5, 1, 3, 4, 6);
    return new Scene(
        mesh.wifi(air -> air.fading(2)),
        List.of(flow(1, 2, 3), flow(6, 5, 4)),
        Duration.ofSeconds(30));
  }

  /** Two fast hops beside one slow one that loses nothing. */
  static Scene detour() {
    Topology mesh = links(links(nodes(3), CHANNEL, 30, 1, 2, 2, 3), CHANNEL, 6, 1, 3);
    return new Scene(mesh, List.of(flow(1, 2, 3)), Duration.ofSeconds(15));
  }

  /** Two hops, each of which has two channels to choose from. */
  static Scene twoRadios() {
    Topology mesh = links(links(nodes(3), CHANNEL, 28, 1, 2, 2, 3), 149, 28, 1, 2, 2, 3);
    Flow flow = new Flow(List.of(Link.radio("n1", "n2", CHANNEL), Link.radio("n2", "n3", 149)));
    return new Scene(mesh, List.of(flow), Duration.ofSeconds(15));
  }

  /** Two relays that hear each other. Its length is the time before the cut. */
  static Scene diamond(double fadingHz) {
    Topology mesh = links(nodes(4), CHANNEL, 25, 1, 2, 2, 4, 1, 3, 3, 4, 2, 3);
    return new Scene(
        mesh.wifi(air -> air.fading(fadingHz)), List.of(flow(1, 2, 4)), Duration.ofSeconds(5));
  }

  /** Nodes n1 and up, so that each has its number in its address. */
  static Topology nodes(int count) {
    Topology mesh = Topology.empty();
    for (int n = 1; n <= count; n++) {
      mesh = mesh.node("n" + n, same -> same);
    }
    return mesh;
  }

  private static Topology links(Topology mesh, int channel, double snr, int... pairs) {
    Topology grown = mesh;
    for (int i = 0; i < pairs.length; i += 2) {
      grown = grown.link(Link.radio("n" + pairs[i], "n" + pairs[i + 1], channel).snr(snr));
    }
    return grown;
  }

  static Flow flow(int... path) {
    List<Link> route = new ArrayList<>();
    for (int i = 1; i < path.length; i++) {
      route.add(Link.radio("n" + path[i - 1], "n" + path[i], CHANNEL));
    }
    return new Flow(route);
  }
}
