package weft.lab.demo;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;
import weft.lab.traffic.Load;
import weft.lab.traffic.Transfer;

/** The experiment of the SLCA paper: a UDP stream against TCP, without and with a reservation. */
public final class SlcaDemo implements Demo {
  /** The stream's port at d. */
  public static final int PORT = 5004;

  /** What selects the stream in {@code ip route get}. */
  public static final String STREAM = "ipproto udp dport " + PORT;

  public static final List<String> FAST_PATH = List.of("s", "n2", "n4", "d");
  public static final List<String> OTHER_PATH = List.of("s", "n1", "n3", "d");

  private static final int SECONDS = 10;

  /**
   * One run of the stream against TCP.
   *
   * @param tcpMbit by sender
   * @param tcpPath that of TCP from s
   * @param moves how often a node's next hop towards d changed, for the stream or for TCP
   */
  public record Trial(double loss, List<Double> tcpMbit, List<String> tcpPath, int moves) {}

  @Override
  public String mode() {
    return "slca";
  }

  @Override
  public String summary() {
    return "a reservation moves TCP out of a video stream's way";
  }

  @Override
  public List<Tool> tools() {
    return List.of(Tool.IPERF3);
  }

  /** Figure 1 of the paper, each link on a channel of its own. */
  public static Topology paperMesh() {
    return Topology.empty()
        .link(Link.radio("s", "n1", 36).mbit(5))
        .link(Link.radio("s", "n2", 40).mbit(7))
        .link(Link.radio("n1", "n3", 44).mbit(6))
        .link(Link.radio("n2", "n4", 48).mbit(7))
        .link(Link.radio("n3", "d", 52).mbit(5))
        .link(Link.radio("n4", "d", 56).mbit(7))
        .mode("slca");
  }

  /** The command that reserves for the stream. */
  public static String[] reserve(String rate, int port) {
    return ("weft reserve add --from s --to d --proto udp --dport " + port + " --rate " + rate)
        .split(" ", -1);
  }

  /** Sends 5 Mbit/s of UDP from s to d, and TCP to d from each of the senders meanwhile. */
  public static Trial trial(Lab lab, int seconds, String... tcpSenders) {
    List<String> hops = nextHops(lab);
    Transfer stream = lab.node("s").send("d", Load.udp(5, seconds).port(PORT)).awaitStart();
    List<Transfer> rivals =
        Stream.of(tcpSenders).map(name -> lab.node(name).send("d", Load.tcp(seconds))).toList();
    List<String> tcpPath = lab.path("s", "d");
    int moves = 0;
    while (stream.running()) {
      List<String> before = hops;
      hops = nextHops(lab);
      moves += hops.equals(before) ? 0 : 1;
      Wait.pause(Duration.ofMillis(200));
    }
    return new Trial(
        stream.result().loss(),
        rivals.stream().map(rival -> rival.result().mbit()).toList(),
        tcpPath,
        moves);
  }

  private static List<String> nextHops(Lab lab) {
    LabNode source = lab.node("s");
    return List.of(
        source.nextHop("d", STREAM),
        source.nextHop("d"),
        lab.node("n2").nextHop("d"),
        lab.node("n4").nextHop("d"));
  }

  @Override
  public void run(Stage stage) {
    stage.step("Six routers, two ways from s to d (Mbit/s)");
    stage.say(
        "s --7-- n2 --7-- n4 --7-- d%n|                         |%n+---5-- n1 --6-- n3 --5---+");
    try (Lab lab = Lab.start(paperMesh())) {
      LabNode source = lab.node("s");
      lab.awaitConnected();
      Wait.until("the fast path", () -> lab.path("s", "d").equals(FAST_PATH));

      stage.step("A 5 Mbit/s UDP stream from s to d meets TCP");
      tell(stage, lab, "s");
      tell(stage, lab, "s", "n2", "n4");

      stage.step("Reserve the stream's bandwidth");
      stage.say("%s", stage.show(source, reserve("5Mbit/s", PORT)).stderr());
      Wait.until("other traffic to make way", () -> lab.path("s", "d").equals(OTHER_PATH));
      stage.show(source, "weft", "explain", "10.77.0.6");

      stage.step("The same traffic again");
      if (tell(stage, lab, "s").loss() >= 0.01) {
        stage.say(
            "A busy machine stalls iperf3, which then sends more at once than a link carries.");
      }
      tell(stage, lab, "s", "n2", "n4");
      stage.say(
          "For n2 and n4 the way around is dearer still, so their TCP shares the stream's links.");

      stage.step("Ask for more than is left");
      String[] greedy = reserve("6Mbit/s", PORT + 1);
      stage.say("s$ %s%n%s", String.join(" ", greedy), source.run(greedy).stderr());

      stage.step("Cut the link between n2 and n4");
      lab.link("n2", "n4").cut();
      Wait.until("the stream to move", () -> lab.path("s", "d", STREAM).equals(OTHER_PATH));
      stage.show(source, "weft", "show", "reservations");
    }
  }

  private static Trial tell(Stage stage, Lab lab, String... tcpSenders) {
    Trial trial = trial(lab, SECONDS, tcpSenders);
    stage.say(
        "TCP from %-10s the stream loses %.1f%%; TCP gets %s Mbit/s, from s over %s; %s route changes",
        String.join(", ", tcpSenders) + ":",
        100 * trial.loss(),
        trial.tcpMbit().stream()
            .map(mbit -> String.format(Locale.ROOT, "%.1f", mbit))
            .collect(Collectors.joining(" + ")),
        String.join(" > ", trial.tcpPath()),
        trial.moves());
    return trial;
  }
}
