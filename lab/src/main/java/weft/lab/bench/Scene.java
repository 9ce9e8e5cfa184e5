package weft.lab.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import weft.core.net.Channel;
import weft.lab.mesh.Lab;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

/**
 * A mesh on ns-3's 802.11 with its flows.
 *
 * @param length how long the flows run, unless the user says otherwise
 */
record Scene(Topology topology, List<Flow> flows, Duration length) {
  static final int CHANNEL = 36;
  static final int OTHER_CHANNEL = 149;

  /**
   * A flow.
   *
   * @param route the links that static routes give it, each seen from its sender. Parallel links
   *     share its connections by a hash
   */
  record Flow(List<Link> route, int connections) {
    Flow(List<Link> route) {
      this(route, 1);
    }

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

  /** A line whose hops each have two channels to choose from. Static routes alternate. */
  static Scene twoRadios(int hops) {
    Topology mesh = nodes(hops + 1);
    List<Link> route = new ArrayList<>();
    for (int n = 1; n <= hops; n++) {
      mesh = links(links(mesh, CHANNEL, 28, n, n + 1), OTHER_CHANNEL, 28, n, n + 1);
      route.add(Link.radio("n" + n, "n" + (n + 1), n % 2 == 1 ? CHANNEL : OTHER_CHANNEL));
    }
    return new Scene(mesh, List.of(new Flow(route)), Duration.ofSeconds(15));
  }

  /** One hop with two channels, both of which static routes use. */
  static Scene eightFlows() {
    Topology mesh = twoRadios(1).topology();
    return new Scene(mesh, List.of(new Flow(mesh.links(), 8)), Duration.ofSeconds(15));
  }

  /** Two hops on a channel that another network fills, beside three hops on a free one. */
  static Scene strangers() {
    Topology mesh = links(nodes(5), CHANNEL, 28, 1, 2, 2, 5);
    mesh = links(mesh, OTHER_CHANNEL, 28, 1, 3, 3, 4, 4, 5);
    Channel crowded = Channel.ofNumber(CHANNEL);
    List<Link> free =
        mesh.links().stream().filter(link -> !crowded.equals(link.channel())).toList();
    // A lone station would lose half of its turns to the mesh, and so not hold its 80%.
    for (int station = 0; station < 4; station++) {
      mesh = mesh.wifi(air -> air.foreign(crowded, 0.2));
    }
    return new Scene(mesh, List.of(new Flow(free)), Duration.ofSeconds(15));
  }

  /** Long enough for a primary user to come three times. */
  static Scene primaryUser() {
    Scene line = twoRadios(2);
    return new Scene(line.topology(), line.flows(), Duration.ofSeconds(60));
  }

  /** Two hops on one channel, and no other way. */
  static Scene line() {
    Topology mesh = links(nodes(3), CHANNEL, 28, 1, 2, 2, 3);
    return new Scene(mesh, List.of(flow(1, 2, 3)), Duration.ofSeconds(20));
  }

  /** Two relays that hear each other. Its length is the time before the cut. */
  static Scene diamond(double fadingHz) {
    Topology mesh = links(nodes(4), CHANNEL, 25, 1, 2, 2, 4, 1, 3, 3, 4, 2, 3);
    return new Scene(
        mesh.wifi(air -> air.fading(fadingHz)), List.of(flow(1, 2, 4)), Duration.ofSeconds(5));
  }

  int seconds(Method method) {
    return (int) Objects.requireNonNullElse(method.length(), length).toSeconds();
  }

  /** Starts a lab, and returns it once the flows' ends reach each other and routes have settled. */
  Lab settle(Method method, Contender contender) {
    Lab lab = contender.build(topology.wifi(air -> air.seed(method.seed())));
    try {
      boolean byHand = contender.daemon() == Daemon.NONE;
      if (byHand) {
        flows.forEach(flow -> StaticRoutes.write(lab, flow));
      }
      lab.startDaemons();
      flows.forEach(flow -> lab.node(flow.from()).awaitReach(flow.to()));
      Wait.pause(byHand ? Duration.ZERO : method.settle());
      return lab;
    } catch (RuntimeException failure) {
      lab.close();
      throw failure;
    }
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
