package weft.lab.demo;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import weft.core.net.Channel;
import weft.core.net.Rate;
import weft.core.report.Request;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.LabOptions;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Link;
import weft.lab.topology.Shaping;
import weft.lab.topology.Topology;
import weft.lab.traffic.Load;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Transfer;

/** SAMER follows free spectrum: around its own load, a stranger's, and a primary user. */
public final class SamerDemo implements Demo {
  /** A TCP flow that runs until it is closed. */
  public static final Load ENDLESS = Load.tcp(600);

  /** The share of a full Ethernet frame that is TCP payload. */
  public static final double PAYLOAD = 1448.0 / 1514;

  private static final AtomicInteger LOOKUPS = new AtomicInteger();

  /** Figure 2 of the SAMER report, with a host behind either end, so that flows are forwarded. */
  public static Topology figure2() {
    return Topology.empty()
        .link(Link.radio("s", "w", 36))
        .link(Link.radio("w", "d", 40))
        .link(Link.radio("s", "z", 44))
        .link(Link.radio("z", "x", 48))
        .link(Link.radio("x", "d", 52))
        .airtime(Channel.ofNumber(36), airtime(8))
        .airtime(Channel.ofNumber(40), airtime(10))
        .airtime(Channel.ofNumber(44), airtime(6))
        .airtime(Channel.ofNumber(48), airtime(6))
        .airtime(Channel.ofNumber(52), airtime(6))
        .node("s", node -> node.host("client", "10.80.1.2/24").announce("10.80.1.0/24"))
        .node("d", node -> node.host("server", "10.80.2.2/24").announce("10.80.2.0/24"))
        .mode("samer");
  }

  /** With a burst of 8 kB, so that a late timer on a busy machine loses no airtime. */
  public static Shaping airtime(double mbit) {
    return new Shaping(Rate.mbit(mbit), 8000);
  }

  /** Two ways from s to d: through a at 20 Mbit/s, and through b at 14. */
  public static Topology diamond() {
    return Topology.empty()
        .link(Link.radio("s", "a", 36).mbit(20))
        .link(Link.radio("a", "d", 40).mbit(20))
        .link(Link.radio("s", "b", 44).mbit(14))
        .link(Link.radio("b", "d", 48).mbit(14))
        .mode("samer");
  }

  /**
   * Waits until the kernel sends three new flows in a row to a neighbour, and returns the {@link
   * System#nanoTime} at which it had answered for the first.
   */
  public static long awaitNewFlows(LabNode from, String target, String via) {
    List<Long> inARow = new ArrayList<>();
    Wait.until(
        "new flows from " + from + " to " + target + " to go through " + via,
        () -> {
          // A lookup pins its flow as a packet would, so each one takes a new port.
          int port = 1024 + LOOKUPS.incrementAndGet() % 50_000;
          if (from.nextHop(target, "ipproto udp dport 9 sport " + port).equals(via)) {
            inARow.add(System.nanoTime());
          } else {
            inARow.clear();
          }
          return inARow.size() == 3;
        });
    return inARow.get(0);
  }

  @Override
  public String mode() {
    return "samer";
  }

  @Override
  public String summary() {
    return "flows go where the spectrum is free, and leave when a primary user appears";
  }

  @Override
  public List<Tool> tools() {
    return List.of(Tool.IPERF3);
  }

  @Override
  public void run(Stage stage) {
    stage.step("Two paths from s to d, with a host behind each end");
    stage.say("client - s --8-- w --10-- d - server      Mbit/s; each link has its own channel");
    stage.say("         +--6-- z --6-- x --6--+");
    try (Lab lab = Lab.start(figure2(), LabOptions.DEFAULT.reportAirtime())) {
      twoFlows(stage, lab);
    }
    stage.step("A new mesh, in which s reaches d through a at 20 Mbit/s or through b at 14");
    try (Lab lab = Lab.start(diamond())) {
      strangers(stage, lab);
    }
  }

  private static void twoFlows(Stage stage, Lab lab) {
    LabNode source = lab.node("s");
    lab.awaitConnected();
    lab.machine("client").awaitReach("server");
    awaitNewFlows(source, "server", "w");

    stage.step("One TCP flow fills the short path; it stays there, and new flows turn to z");
    try (Transfer first = lab.machine("client").send("server", ENDLESS).awaitStart()) {
      awaitNewFlows(source, "server", "z");
      stage.show(source, "weft", "explain", "10.80.2.2");

      stage.step("A second flow starts");
      try (Transfer second = lab.machine("client").send("server", ENDLESS).awaitStart()) {
        Wait.pause(Duration.ofSeconds(2));
        measure(stage, lab.node("d"));
      }
    }
  }

  /** Counts what arrives on both paths during the same five seconds. */
  private static void measure(Stage stage, LabNode end) {
    long start = System.nanoTime();
    long shortBytes = end.bytes("ch40").received();
    long longBytes = end.bytes("ch52").received();
    Wait.pause(Duration.ofSeconds(5));
    shortBytes = end.bytes("ch40").received() - shortBytes;
    longBytes = end.bytes("ch52").received() - longBytes;
    double mbitPerByte = PAYLOAD * 8e3 / (double) (System.nanoTime() - start);
    double viaW = mbitPerByte * (double) shortBytes;
    double together = viaW + mbitPerByte * (double) longBytes;
    stage.say("%.1f Mbit/s of payload through w, and %.1f through z and x", viaW, together - viaW);
    stage.say("together %.1f Mbit/s, where the short path alone has 8", together);
    if (together <= 8) {
      stage.say("Both flows took one path, as one pair in a hundred does by its hash.");
    }
  }

  private static void strangers(Stage stage, Lab lab) {
    LabNode source = lab.node("s");
    lab.awaitConnected();
    awaitNewFlows(source, "d", "a");
    stage.show(source, "weft", "show", "routes");

    stage.step("A sensor at s reports channel 36, which leads to a, as 90% busy");
    long reportedAt = System.nanoTime();
    source.ask(Request.of("spectrum report").with("interface", "ch36").with("busy", "0.9"));
    long movedAt = awaitNewFlows(source, "d", "b");
    stage.say("new flows went through b after %d ms", (movedAt - reportedAt) / 1_000_000);

    stage.step("A primary user appears on channel 44, which leads to b, while s pings d");
    PingStream pings = source.ping("d").awaitReplies(50);
    source.primaryUser("ch44", true);
    Duration gap = pings.awaitReplies(100).stop().longestGap();
    stage.say("all flows go through %s again", source.nextHop("d"));
    stage.say("longest gap between replies, at 100 pings a second: %d ms", gap.toMillis());
  }
}
