package weft.lab.bench;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabLink;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Pings;

/** Cold start, idle cost, and the outage when a link under a stream of pings fails. */
record Healing(Method method, Result result) {
  private static final int PING_FRAME_BYTES = 98;
  private static final int BUSY_PINGS = 1000;

  /** The grid's four inner links, as pairs of node numbers. */
  private static final List<Integer> GRID_LINKS = List.of(6, 7, 10, 11, 6, 10, 7, 11);

  private static final List<Integer> RING_LINKS = List.of(1, 2, 5, 6, 9, 10);

  void grid() {
    try (Lab lab = build(Topology.grid(4, 4))) {
      result.put(Metric.COLD_START, Method.seconds(converge(lab)));
      Wait.pause(method.settle());
      Usage idle = Usage.over(method.window(), lab.nodes());
      lab.checkDaemons();
      result.put(Metric.IDLE_TRAFFIC, idle.bytes());
      result.put(Metric.IDLE_CPU, 100 * idle.cpuSeconds());
      result.put(
          Metric.MEMORY, lab.nodes().stream().mapToDouble(node -> node.process().residentMib()));
      result.put(Metric.BUSY_TRAFFIC, controlBytesWhileBusy(lab.node("n6"), lab.node("n7")));
      outages(lab, GRID_LINKS, LabLink::cut, LabLink::mend);
    }
  }

  void ring() {
    try (Lab lab = build(Topology.ring(12))) {
      converge(lab);
      Wait.pause(method.settle());
      outages(lab, RING_LINKS, LabLink::cut, LabLink::mend);
    }
  }

  /** On cables, since a radio that loses its carrier takes all its links along. */
  void carrier() {
    try (Lab lab =
        build(Topology.grid(4, 4).eachLink(link -> Link.wired(link.from(), link.to())))) {
      converge(lab);
      Wait.pause(method.settle());
      outages(lab, GRID_LINKS, link -> link.carrier(false), link -> link.carrier(true));
    }
  }

  private Lab build(Topology topology) {
    return result.contender.build(topology);
  }

  /** From the launch of the first daemon until every node has answered every other's ping. */
  static Duration converge(Lab lab) {
    long start = System.nanoTime();
    lab.nodes().forEach(LabNode::launch);
    lab.awaitConnected(Method.PATIENCE);
    return Duration.ofNanos(System.nanoTime() - start);
  }

  /** What each end of a link sends besides the pings, per second. */
  private static double controlBytesWhileBusy(LabNode from, LabNode to) {
    long before = Usage.bytesSent(List.of(from, to));
    long start = System.nanoTime();
    Pings pings = from.ping(to.name()).awaitSent(BUSY_PINGS).stop();
    long pingBytes = (long) PING_FRAME_BYTES * (pings.sent() + pings.roundTrips().size());
    long controlBytes = Usage.bytesSent(List.of(from, to)) - before - pingBytes;
    return controlBytes / 2.0 / ((System.nanoTime() - start) / 1e9);
  }

  private void outages(
      Lab lab, List<Integer> ends, Consumer<LabLink> fail, Consumer<LabLink> mend) {
    result.put(
        Metric.OUTAGE,
        IntStream.range(0, method.cuts())
            .mapToDouble(
                round -> {
                  LabNode from = lab.node("n" + ends.get(2 * round % ends.size()));
                  LabNode to = lab.node("n" + ends.get((2 * round + 1) % ends.size()));
                  LabLink link = lab.link(from.name(), to.name());
                  awaitDirect(from, to);
                  // The lead-in varies, so that the cuts fall at different points of a daemon's
                  // cycle.
                  PingStream pings = from.ping(to.name()).awaitReplies(200 + 37 * round);
                  fail.accept(link);
                  Duration gap = pings.awaitReplies(100, Method.PATIENCE).stop().longestGap();
                  mend.accept(link);
                  awaitDirect(from, to);
                  return Method.seconds(gap);
                }));
  }

  /** With traffic, since a mode that finds routes on demand has none without. */
  private static void awaitDirect(LabNode from, LabNode to) {
    try (PingStream pings = from.ping(to.name(), 10)) {
      Wait.until(
          from + " and " + to + " to use their link",
          Method.PATIENCE,
          () ->
              from.nextHop(to.name()).equals(to.name())
                  && to.nextHop(from.name()).equals(from.name()));
    }
  }
}
