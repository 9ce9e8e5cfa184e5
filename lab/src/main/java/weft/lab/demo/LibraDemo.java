package weft.lab.demo;

import java.util.List;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.Machine;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.lab.traffic.Load;

/** A relay that changes channel carries nearly twice as much as one that picks its best link. */
public final class LibraDemo implements Demo {
  private static final Load LOAD = Load.tcp(3);

  @Override
  public String mode() {
    return "libra";
  }

  @Override
  public String summary() {
    return "a relay changes channel, and TCP over two hops nearly doubles";
  }

  @Override
  public List<Tool> tools() {
    return List.of(Tool.IPERF3);
  }

  @Override
  public void run(Stage stage) {
    stage.step("Three routers in a row, with two radios each");
    stage.say("a ===== b ===== c");
    stage.say("Channel 1 carries 20 Mbit/s and channel 6 carries 19, shared by all who use it.");
    Topology line = Topology.empty().chain(1, "a", "b", "c").chain(6, "a", "b", "c");
    try (Lab lab = Lab.start(line.airtime(1, 20).airtime(6, 19).mode("ett"))) {
      stage.step("In mode ett each hop takes its fastest link, so both take turns on channel 1");
      double before = measure(stage, lab, false);

      stage.step("Each router gets \"mode = libra\" and a reload");
      lab.nodes().forEach(node -> node.configure("mode = libra").signal("HUP"));
      awaitChannels(lab, true);
      LabNode relay = lab.node("b");
      stage.say("The relay now has a table for each radio, and sends on the other one.");
      stage.show(relay, "ip", "rule");
      for (String radio : List.of("ch1", "ch6")) {
        stage.show(relay, "ip", "route", "get", "10.77.0.3", "from", "10.77.0.1", "iif", radio);
      }
      stage.show(lab.node("a"), "weft", "explain", "c");

      stage.step("The two hops now send at the same time");
      double after = measure(stage, lab, true);
      stage.say("LIBRA carries %.2f times as much.", after / before);
    }
  }

  private static double measure(Stage stage, Lab lab, boolean alternating) {
    awaitChannels(lab, alternating);
    double mbit = lab.node("a").send("c", LOAD).result().mbit();
    stage.say(
        "TCP from a to c, on %s: %.1f Mbit/s", String.join(" then ", radios(lab, "a", "c")), mbit);
    return mbit;
  }

  /** Waits until both ways between a and c use both channels, or else channel 1 alone. */
  public static void awaitChannels(Lab lab, boolean alternating) {
    List<String> wanted = List.of("ch1", alternating ? "ch6" : "ch1");
    Wait.until(
        "the routes to settle",
        () ->
            radios(lab, "a", "c").stream().sorted().toList().equals(wanted)
                && radios(lab, "c", "a").stream().sorted().toList().equals(wanted));
  }

  /** The radios that the two hops use, by the kernels' own answers. */
  private static List<String> radios(Lab lab, String from, String to) {
    String source = lab.node(from).address().toString();
    return lab.node(from)
        .route(to)
        .map(Machine.Hop::device)
        .flatMap(
            first ->
                lab.node("b")
                    .route(to, "from", source, "iif", first)
                    .map(second -> List.of(first, second.device())))
        .orElse(List.of());
  }
}
