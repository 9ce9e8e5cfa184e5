package weft.lab.bench;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import weft.core.net.Address;
import weft.core.report.Refusal;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.LibC;
import weft.lab.system.Namespace;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.linux.libc.Libc;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.netlink.Request;

/**
 * A daemon whose main table also holds the internet's routes, which keep changing. Its neighbour is
 * the same daemon alone, and gives the figures to compare with.
 */
final class FullTable {
  private static final int ROUTES = 900_000;
  private static final int CHANGES_PER_SECOND = 100;
  private static final int REPAIRS = 21;
  private static final int RTM_NEWROUTE = 24;
  private static final int RTM_DELROUTE = 25;
  private static final int RTNLGRP_IPV4_ROUTE = 7;
  private static final int RTPROT_BGP = 186;
  private static final int MAIN_TABLE = 254;
  private static final int RTA_DST = 1;
  private static final int RTN_BLACKHOLE = 6;

  private FullTable() {}

  static void run(Method method, Result result) {
    try (Lab lab =
        Lab.start(
            result.contender.on(Topology.empty().link("gateway", "alone", 1)),
            result.contender.options())) {
      lab.awaitConnected();
      LabNode gateway = lab.node("gateway");
      LabNode alone = lab.node("alone");
      try (NetlinkSocket socket = open(gateway)) {
        change(socket, RTM_NEWROUTE, IntStream.range(0, ROUTES).boxed().toList());
      }
      result.put(Metric.ROUTES, ROUTES);
      AtomicBoolean done = new AtomicBoolean();
      Thread churn = Namespace.background("churn", () -> churn(gateway, done));
      try {
        Wait.pause(method.settle());
        result.put(Metric.IDLE_CPU, 100 * Usage.over(method.window(), List.of(alone)).cpuSeconds());
        result.put(
            Metric.BUSY_CPU, 100 * Usage.over(method.window(), List.of(gateway)).cpuSeconds());
        result.put(Metric.MEMORY_FLOOR, alone.process().residentMib());
        result.put(Metric.MEMORY, gateway.process().residentMib());
        double[] repairs =
            IntStream.range(0, REPAIRS)
                .mapToDouble(round -> repairMillis(gateway, alone.address()))
                .toArray();
        result.put(Metric.REPAIR, DoubleStream.of(repairs));
        result.put(Metric.SLOWEST_REPAIR, DoubleStream.of(repairs).max().orElseThrow());
        if (!churn.isAlive()) {
          throw Refusal.failed("the other routes stopped changing");
        }
      } finally {
        done.set(true);
        Wait.join(churn);
      }
    }
  }

  private static NetlinkSocket open(LabNode node) {
    return node.namespace().call(() -> NetlinkSocket.open(NetlinkSocket.ROUTE));
  }

  /** Withdraws a route and brings it back, then the next. */
  private static void churn(LabNode node, AtomicBoolean done) {
    try (NetlinkSocket socket = open(node)) {
      long start = System.nanoTime();
      for (long count = 0; !done.get(); count++) {
        LockSupport.parkNanos(
            start + count * 1_000_000_000 / CHANGES_PER_SECOND - System.nanoTime());
        change(
            socket,
            count % 2 == 0 ? RTM_DELROUTE : RTM_NEWROUTE,
            List.of((int) (count / 2 * 7919 % ROUTES)));
      }
    }
  }

  /** The routes are every eighth /24 from 11.0.0.0 on, and lead nowhere. */
  private static void change(NetlinkSocket socket, int type, List<Integer> numbers) {
    socket.batch(
        numbers,
        number ->
            route(type, Address.v4((11 << 24) + (number << 11)), 24, RTPROT_BGP, RTN_BLACKHOLE),
        (number, refusal) -> {
          throw refusal;
        });
  }

  private static Request route(int type, Address network, int length, int protocol, int kind) {
    Request request = new Request(type, type == RTM_NEWROUTE ? Request.CREATE : 0);
    request.put8(Libc.AF_INET).put8(length).put16(0).put8(MAIN_TABLE).put8(protocol);
    return request.put8(0).put8(kind).put32(0).address(RTA_DST, network);
  }

  /** From the deletion of the route to a neighbour to the event that tells of its return. */
  private static double repairMillis(LabNode node, Address neighbor) {
    Wait.pause(Duration.ofMillis(500));
    try (NetlinkSocket requests = open(node);
        NetlinkSocket events = open(node)) {
      events.subscribe(RTNLGRP_IPV4_ROUTE);
      AtomicBoolean back = new AtomicBoolean();
      long start = System.nanoTime();
      requests.request(route(RTM_DELROUTE, neighbor, 32, 0, 0), answer -> null);
      while (!back.get()) {
        if (System.nanoTime() - start > Wait.PATIENCE.toNanos()) {
          throw Refusal.failed("a deleted route did not come back");
        }
        LibC.awaitInput(events.fd(), 1_000_000_000);
        events.drain(
            event -> {
              if (event.type() == RTM_NEWROUTE
                  && event.u8(4) == MAIN_TABLE
                  && neighbor.equals(event.attributes(12).address(RTA_DST))) {
                back.set(true);
              }
            });
      }
      return (System.nanoTime() - start) / 1e6;
    }
  }
}
