package weft.lab.demo;

import java.util.List;
import weft.core.report.Refusal;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.Machine;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Pings;

/** Figure 11 of the RACARP paper: a flow steps aside for primary users, and comes back. */
public final class RacarpDemo implements Demo {
  /** The path with the lowest EPD, as {@link #path} writes it. */
  public static final String BEST = "su1 ch1 su2 ch6 su4";

  /** The path while su2 has a primary user on channel 1. */
  public static final String OTHER_CHANNEL = "su1 ch6 su2 ch6 su4";

  /** The path while su2 has primary users on both channels. */
  public static final String OTHER_RELAY = "su1 ch6 su3 ch1 su4";

  private static final String PICTURE =
      """
           ch1, ch6     ch1, ch6
      su1 ========= su2 ========= su4
       |                           |
       +----------- su3 -----------+
           ch6          ch1""";

  /**
   * The paper's mesh, with channel 6 for its channel 2. Cost factors rank the links, and the floor
   * keeps a busy machine's timing from doing so.
   */
  public static Topology figure11() {
    return Topology.empty()
        .link("su1", "su2", 1)
        .link("su1", "su2", 6)
        .link("su1", "su3", 6)
        .link("su2", "su4", 1)
        .link("su2", "su4", 6)
        .link("su3", "su4", 1)
        .node("su1", node -> node.config("interfaces.ch6.cost-factor = 2"))
        .node("su4", node -> node.config("interfaces.ch1.cost-factor = 2"))
        .mode("racarp")
        .config("racarp.rtt-floor = 100 ms");
  }

  /** Waits until every node has all its links. No ping may ask, as that would start a search. */
  public static void awaitLinks(Lab lab) {
    for (LabNode node : lab.nodes()) {
      long links =
          node.ports().stream()
              .flatMap(port -> port.links().stream())
              .map(Link::to)
              .filter(far -> lab.node(far).running())
              .count();
      Wait.until(
          node + " to know its links",
          () ->
              !node.running()
                  || node.show("neighbors").get("neighbors").where("state", "up").size() == links);
    }
  }

  /** The nodes and radios that the kernels now lead a packet through, from su1 to su4. */
  public static String path(Lab lab) {
    StringBuilder text = new StringBuilder("su1");
    String at = "su1";
    for (int hops = 0; hops < 3 && !at.equals("su4"); hops++) {
      Machine.Hop hop = lab.node(at).route("su4").orElse(new Machine.Hop("su4", "none", ""));
      text.append(' ').append(hop.device()).append(' ').append(hop.via());
      at = hop.via();
    }
    return text.toString();
  }

  @Override
  public String mode() {
    return "racarp";
  }

  @Override
  public String summary() {
    return "routes found on demand, which step aside for a primary user and come back";
  }

  @Override
  public List<Tool> tools() {
    return List.of(Tool.PING);
  }

  @Override
  public void run(Stage stage) {
    stage.step("Four routers start, with two radios each. They know their links and no routes.");
    stage.say("%s", PICTURE);
    try (Lab lab = Lab.start(figure11())) {
      awaitLinks(lab);
      LabNode source = lab.node("su1");
      stage.show(source, "ip", "route");
      stage.step("The first ping waits for a search, which finds every channel and a second path.");
      stage.show(source, "ping", "-n", "-c", "3", "-i", "0.2", "10.77.0.4");
      PingStream keepsRoutes = source.ping("su4", 5);
      awaitPath(lab, BEST);
      stage.show(source, "ip", "route");
      stage.show(source, "weft", "explain", "10.77.0.4");
      long requests = requests(lab);
      stage.step("While su1 pings 100 times a second, a primary user takes channel 1 at su2.");
      change(stage, lab, OTHER_CHANNEL, "on", "ch1");
      stage.step("Another takes channel 6, and su2 falls silent.");
      change(stage, lab, OTHER_RELAY, "on", "ch6");
      stage.show(source, "weft", "show", "routes");
      stage.step("Both leave.");
      change(stage, lab, BEST, "off", "ch1", "ch6");
      keepsRoutes.stop();
      long more = requests(lab) - requests;
      stage.say("Route requests flooded since the first search: %d.", more);
      if (more > 0) {
        throw Refusal.failed(
            "the switch-overs needed a new search; try again on a quieter machine");
      }
    }
  }

  private static void change(
      Stage stage, Lab lab, String expected, String primary, String... radios) {
    PingStream stream = lab.node("su1").ping("su4").awaitReplies(50);
    for (String radio : radios) {
      stage.show(lab.node("su2"), "weft", "spectrum", "report", radio, "--primary", primary);
    }
    awaitPath(lab, expected);
    Pings pings = stream.awaitReplies(50).stop();
    stage.say("Path: %s", path(lab));
    stage.say(
        "Longest gap: %d ms; %d of %d pings lost.",
        pings.longestGap().toMillis(), pings.lost(), pings.sent());
  }

  /** Waits until {@link #path} is this one. */
  public static void awaitPath(Lab lab, String path) {
    Wait.until("the path " + path, () -> path(lab).equals(path));
  }

  /** The searches' requests that all nodes have started. */
  public static long requests(Lab lab) {
    return lab.nodes().stream()
        .filter(LabNode::running)
        .mapToLong(node -> node.counter("racarp.requests"))
        .sum();
  }
}
