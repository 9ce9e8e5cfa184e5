package weft.lab.bench;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Script;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Link;
import weft.lab.traffic.Load;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Transfer;

/** What TCP gets from a {@link Scene}, and what a cut does to it. */
record Goodput(Scene scene, Method method, Result result) {
  private static final Duration SAMPLE_GAP = Duration.ofSeconds(1);

  void flows() {
    try (Lab lab = settled()) {
      MeshWatch watch = new MeshWatch(lab);
      Load load = Load.tcp((int) length().toSeconds());
      List<Transfer> transfers =
          scene.flows().stream().map(flow -> lab.node(flow.from()).send(flow.to(), load)).toList();
      long end = System.nanoTime() + length().toNanos();
      while (System.nanoTime() - end < 0) {
        scene.flows().forEach(watch::samplePath);
        Wait.pause(SAMPLE_GAP);
      }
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
    try (Lab lab = settled()) {
      Scene.Flow flow = scene.flows().get(0);
      LabNode sender = lab.node(flow.from());
      MeshWatch watch = new MeshWatch(lab);
      Duration longest = length().plus(Method.PATIENCE.multipliedBy(3));
      sender.send(flow.to(), Load.tcp((int) longest.toSeconds())).awaitStart();
      Wait.pause(length());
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

  private Duration length() {
    return Objects.requireNonNullElse(method.length(), scene.length());
  }

  private Lab settled() {
    Lab lab = result.contender.build(scene.topology().wifi(air -> air.seed(method.seed())));
    try {
      boolean byHand = result.contender.daemon() == Daemon.NONE;
      if (byHand) {
        scene.flows().forEach(flow -> route(lab, flow));
      }
      lab.startDaemons();
      scene.flows().forEach(flow -> lab.node(flow.from()).awaitReach(flow.to()));
      Wait.pause(byHand ? Duration.ZERO : method.settle());
      return lab;
    } catch (RuntimeException failure) {
      lab.close();
      throw failure;
    }
  }

  /** Writes a flow's static routes, there and back. */
  static void route(Lab lab, Scene.Flow flow) {
    Script script = new Script();
    for (Link hop : flow.route()) {
      route(script, lab, hop, flow.to());
      route(script, lab, hop.seenFrom(hop.to()), flow.from());
    }
    script.run();
  }

  private static void route(Script script, Lab lab, Link hop, String target) {
    LabNode node = lab.node(hop.from());
    String device = hop.interfaceAt(hop.from());
    script.sysctl(
        node.namespace(),
        List.of(
            "ipv4/ip_forward=1",
            "ipv4/conf/all/rp_filter=0",
            "ipv4/conf/all/send_redirects=0",
            "ipv4/conf/" + device + "/rp_filter=0",
            "ipv4/conf/" + device + "/send_redirects=0"));
    script.ip(
        node.namespace(),
        List.of(
            "route replace %s via %s dev %s onlink"
                .formatted(lab.node(target).address(), lab.node(hop.to()).address(), device)));
  }
}
