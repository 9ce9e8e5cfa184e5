package weft.lab.bench;

import java.util.List;
import weft.core.net.Rate;
import weft.core.report.Refusal;
import weft.core.report.Request;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabLink;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.traffic.Load;
import weft.lab.traffic.Transfer;
import weft.lab.traffic.UdpStream;

/** What a steady UDP stream between the ends of a {@link Scene}'s flow loses, and its delay. */
record Streaming(Scene scene, Method method, Result result) {
  private static final Rate BESIDE_TCP = Rate.mbit(3);
  private static final Rate ALONE = Rate.mbit(1);

  /** A primary user is away for this long, and then present for as long. */
  private static final int TURN_SECONDS = 10;

  /** Bulk TCP runs between the same ends, over the only path. */
  void besideTcp(boolean reserved) {
    try (Lab lab = scene.settle(method, result.contender)) {
      Scene.Flow flow = scene.flows().get(0);
      LabNode sender = lab.node(flow.from());
      if (reserved) {
        reserve(lab, flow);
      }
      MeshWatch watch = new MeshWatch(lab);
      int seconds = scene.seconds(method);
      Transfer tcp = sender.send(flow.to(), Load.tcp(seconds)).awaitStart();
      UdpStream stream = sender.stream(flow.to(), BESIDE_TCP);
      watch.samplePaths(scene.flows(), seconds);
      report(stream.stop());
      watch.report(result);
      result.put(Metric.GOODPUT, tcp.result().mbit());
      lab.checkDaemons();
    }
  }

  private static void reserve(Lab lab, Scene.Flow flow) {
    lab.node(flow.from())
        .ask(
            Request.of("reserve add")
                .with("from", lab.node(flow.from()).address().toString())
                .with("to", lab.node(flow.to()).address().toString())
                .with("proto", "udp")
                .with("dport", "" + UdpStream.PORT)
                .with("rate", BESIDE_TCP.toString()));
    Wait.until(
        "all nodes to know the reservation",
        () ->
            lab.nodes().stream()
                .noneMatch(node -> node.show("reservations").get("reservations").list().isEmpty()));
  }

  /** The primary user takes the channel of the first hop, so that no daemon escapes by luck. */
  void underPrimaryUser() {
    try (Lab lab = scene.settle(method, result.contender)) {
      Scene.Flow flow = scene.flows().get(0);
      LabNode sender = lab.node(flow.from());
      MeshWatch watch = new MeshWatch(lab);
      // A route that was found on demand may have expired.
      sender.awaitReach(flow.to());
      UdpStream stream = sender.stream(flow.to(), ALONE);
      int seconds = scene.seconds(method);
      watch.samplePaths(scene.flows(), Math.min(TURN_SECONDS, seconds));
      String radio =
          sender
              .route(flow.to())
              .orElseThrow(() -> Refusal.failed(sender + " has lost its route"))
              .device();
      for (int second = TURN_SECONDS; second < seconds; second += TURN_SECONDS) {
        result.note("jammed", radio);
        primaryUser(lab, radio, second / TURN_SECONDS % 2 == 1);
        watch.samplePaths(scene.flows(), Math.min(TURN_SECONDS, seconds - second));
      }
      report(stream.stop());
      watch.report(result);
      lab.checkDaemons();
    }
  }

  /** No frame gets through on a jammed channel. The sensors report once the air has changed. */
  private static void primaryUser(Lab lab, String radio, boolean active) {
    List<LabLink> links =
        lab.topology().links().stream()
            .filter(link -> link.interfaceAt(link.from()).equals(radio))
            .map(link -> lab.link(link.from(), link.to(), radio))
            .toList();
    links.forEach(active ? LabLink::cut : LabLink::mend);
    lab.nodes().stream()
        .filter(node -> node.plan().daemon() == Daemon.WEFT)
        .forEach(node -> node.primaryUser(radio, active));
  }

  private void report(UdpStream.Result stream) {
    result.put(Metric.PACKETS_LOST, stream.lost());
    result.put(Metric.LOSS, 100.0 * stream.lost() / stream.sent());
    if (!stream.delays().isEmpty()) {
      result.put(Metric.DELAY_MEDIAN, 1000 * Method.seconds(stream.percentile(50)));
      result.put(Metric.DELAY_TAIL, 1000 * Method.seconds(stream.percentile(95)));
    }
  }
}
