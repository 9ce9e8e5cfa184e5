package weft.lab.bench;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.traffic.Load;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Transfer;

/** What TCP gets from a {@link Scene}, and what a cut does to it. */
record Goodput(Scene scene, Method method, Result result) {
  void flows() {
    try (Lab lab = scene.settle(method, result.contender)) {
      MeshWatch watch = new MeshWatch(lab);
      int seconds = scene.seconds(method);
      List<Transfer> transfers =
          scene.flows().stream()
              .map(
                  flow ->
                      lab.node(flow.from())
                          .send(flow.to(), Load.tcp(seconds).flows(flow.connections())))
              .toList();
      watch.samplePaths(scene.flows(), seconds);
      watch.report(result);
      List<Double> each = transfers.stream().map(transfer -> transfer.result().mbit()).toList();
      result.put(Metric.GOODPUT, each.stream().mapToDouble(Double::doubleValue).sum());
      result.note(
          "flows", each.stream().map(Metric.GOODPUT::format).collect(Collectors.joining(", ")));
      lab.checkDaemons();
    }
  }

  /** Cuts the first hop that the flow uses, under bulk TCP and 100 pings a second. */
  void cut() {
    try (Lab lab = scene.settle(method, result.contender)) {
      Scene.Flow flow = scene.flows().get(0);
      LabNode sender = lab.node(flow.from());
      MeshWatch watch = new MeshWatch(lab);
      Duration length = Duration.ofSeconds(scene.seconds(method));
      Duration longest = length.plus(Method.PATIENCE.multipliedBy(3));
      sender.send(flow.to(), Load.tcp((int) longest.toSeconds())).awaitStart();
      Wait.pause(length);
      PingStream pings = sender.ping(flow.to()).awaitReplies(10);
      Wait.until(sender + " to have a route", () -> !sender.nextHop(flow.to()).isEmpty());
      watch.samplePath(flow);
      String relay = sender.nextHop(flow.to());
      lab.link(sender.name(), relay).cut();
      Duration untilMoved =
          Wait.until(
              "the route to leave the cut link",
              Method.PATIENCE,
              () -> !List.of("", relay).contains(sender.nextHop(flow.to())));
      result.put(Metric.REROUTE, Method.seconds(untilMoved));
      Duration gap = pings.awaitReplies(20, Method.PATIENCE).stop().longestGap();
      result.put(Metric.OUTAGE, Method.seconds(gap));
      watch.samplePath(flow);
      watch.report(result);
      lab.checkDaemons();
    }
  }
}
