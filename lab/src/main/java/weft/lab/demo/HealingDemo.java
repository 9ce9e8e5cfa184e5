package weft.lab.demo;

import java.time.Duration;
import java.util.List;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Pings;

/** A mesh finds its routes, loses a link without notice, and heals. */
public final class HealingDemo implements Demo {
  private static final String PICTURE =
      """
      home ---- tower ---- school ==== pc (10.80.1.2)
        |                    |
      mill -------------- church""";

  @Override
  public String mode() {
    return "olsr";
  }

  @Override
  public String summary() {
    return "routes, a ping, and the repair of a link that fails silently";
  }

  @Override
  public List<Tool> tools() {
    return List.of(Tool.PING);
  }

  @Override
  public void run(Stage stage) {
    Topology topology =
        Topology.empty()
            .chain(1, "home", "tower", "school", "church", "mill", "home")
            .node("school", school -> school.announce("10.80.1.0/24").host("pc", "10.80.1.2/24"));
    stage.step("Five routers start, each a real daemon in its own network namespace.");
    stage.say("%s", PICTURE);
    long start = System.nanoTime();
    try (Lab lab = Lab.start(topology)) {
      lab.awaitConnected();
      stage.say("All reach each other after %.1f s.", (System.nanoTime() - start) / 1e9);
      LabNode home = lab.node("home");
      List<String> shortWay = List.of("home", "tower", "school", "pc");
      Wait.until("the short way", () -> lab.path("home", "pc").equals(shortWay));
      home.awaitReach("pc");

      stage.step("The school announces its LAN, and home has a route to it.");
      stage.show(home, "weft", "show", "routes");
      stage.show(home, "ping", "-n", "-c", "3", "-i", "0.2", "10.80.1.2");

      stage.step("While home pings the pc 100 times a second, the link tower-school goes silent.");
      cut(stage, lab);

      stage.step("The kernel's table shows the repair.");
      stage.show(home, "ip", "route");

      stage.step("The link comes back.");
      lab.link("tower", "school").mend();
      Duration back = Wait.until("the short way", () -> lab.path("home", "pc").equals(shortWay));
      stage.say("After %.1f s the path is %s again.", back.toMillis() / 1e3, path(lab));
    }
  }

  private static void cut(Stage stage, Lab lab) {
    PingStream stream = lab.node("home").ping("pc").awaitReplies(150);
    stage.say("Path before: %s", path(lab));
    lab.link("tower", "school").cut();
    Pings pings = stream.awaitReplies(50).stop();
    stage.say("Path after:  %s", path(lab));
    stage.say(
        "Longest gap: %d ms; %d of %d pings lost.",
        pings.longestGap().toMillis(), pings.lost(), pings.sent());
  }

  private static String path(Lab lab) {
    return String.join(" > ", lab.path("home", "pc"));
  }
}
