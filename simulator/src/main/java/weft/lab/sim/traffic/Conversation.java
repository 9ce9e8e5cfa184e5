package weft.lab.sim.traffic;

import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import weft.core.forwarding.Flow;
import weft.core.net.Rate;
import weft.core.time.Nanos;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.lab.sim.scenario.FlowPlan;
import weft.lab.sim.scenario.Layout;

/** One flow's ends and addresses, for as long as one measurement lasts. */
public final class Conversation {
  /** IPv4 and TCP with timestamps. */
  private static final int TCP_HEADERS = 52;

  private static final int FIRST_PORT = 5000;

  private final Layout.Ends ends;
  private final VirtualMesh mesh;
  private final Network network;
  private final DataPacket packet;
  private final Tally tally;

  /** The flow of this number in a layout. */
  public Conversation(Layout layout, int number, VirtualMesh mesh, Network network) {
    this.ends = layout.flows().get(number);
    this.mesh = mesh;
    this.network = network;
    this.packet = packet(layout, number);
    this.tally = new Tally(mesh.now(), layout.scenario().duration());
  }

  /** What each data packet of a layout's flow looks like. */
  public static DataPacket packet(Layout layout, int number) {
    Layout.Ends ends = layout.flows().get(number);
    boolean tcp = ends.plan().rate() == null;
    return new DataPacket(
        layout.topology().nodes().get(ends.from()).address(),
        layout.destination(ends),
        tcp ? Flow.TCP : Flow.UDP,
        // The source port varies with the seed, as it does on a host, and multipath routes hash it.
        32_768 + new SplittableRandom(layout.seed() * FlowPlan.MAX_FLOWS + number).nextInt(28_000),
        FIRST_PORT + number,
        0,
        ends.plan().size() + (tcp ? TCP_HEADERS : Network.UDP_HEADERS));
  }

  public FlowPlan plan() {
    return ends.plan();
  }

  public Tally tally() {
    return tally;
  }

  /** Sends until the scenario's duration is over, UDP at {@code load} times its rate. */
  public void start(double load, RandomGenerator random) {
    long start = tally.startNanos() + plan().start().toNanos();
    Rate rate = plan().rate();
    if (rate == null) {
      mesh.scheduler()
          .timer(new Tcp(this, mesh.scheduler())::fill)
          .at(start + random.nextLong(100 * Nanos.MILLISECOND));
    } else {
      long interval =
          Math.max(
              1, Math.round(8.0 * plan().size() * Nanos.SECOND / (load * rate.bitsPerSecond())));
      stream(start + random.nextLong(interval), interval);
    }
  }

  private void stream(long at, long interval) {
    if (at < tally.endNanos()) {
      mesh.scheduler()
          .timer(
              () -> {
                send(receiver -> {});
                stream(at + interval, interval);
              })
          .at(at);
    }
  }

  boolean over() {
    return mesh.now() >= tally.endNanos();
  }

  /** Sends one data packet; {@code arrival} is given the node at which it ends. */
  void send(Consumer<VirtualNode> arrival) {
    long sentAt = mesh.now();
    tally.countSent();
    network.send(
        mesh.nodes().get(ends.from()),
        packet,
        (receiver, hops) -> {
          tally.countArrived(plan().size(), sentAt, mesh.now(), hops);
          arrival.accept(receiver);
        });
  }

  /** Sends a bare acknowledgement back. */
  void answer(VirtualNode receiver, Runnable arrival) {
    DataPacket answer =
        new DataPacket(
            packet.destination(),
            packet.source(),
            packet.protocol(),
            packet.destinationPort(),
            packet.sourcePort(),
            0,
            TCP_HEADERS);
    network.send(receiver, answer, (sender, hops) -> arrival.run());
  }
}
