package weft.lab.sim.run;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.forwarding.Target;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.core.virtual.DataPacket;
import weft.core.virtual.Verdict;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;
import weft.lab.sim.optimum.Utilisation;
import weft.lab.sim.radio.Transceiver;
import weft.lab.sim.scenario.FlowPlan;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Parts;
import weft.lab.sim.traffic.Conversation;

/** Follows the routing tables as they stand, sending nothing. */
final class Paths {
  /** On a large mesh, reachability is judged by an even sample of about this many pairs. */
  private static final int MAX_PAIRS = 20_000;

  private final World world;
  private final List<VirtualNode> nodes;
  private final Parts parts;

  /** Nodes before this one have been seen to hold all their routes. */
  private int complete;

  Paths(World world) {
    this.world = world;
    this.nodes = world.mesh.nodes();
    this.parts = Layout.soundParts(world.layout.topology());
  }

  boolean joined(int one, int other) {
    return parts.joined(one, other);
  }

  /** Whether every node now has a route to every node that sound links join it to. */
  boolean converged() {
    int start = complete;
    for (int seen = 0; seen < nodes.size(); seen++) {
      complete = (start + seen) % nodes.size();
      Map<Scope, Target> routes = nodes.get(complete).forwarding().routes(ForwardingState.BASE);
      for (int other = 0; other < nodes.size(); other++) {
        if (other != complete
            && parts.joined(complete, other)
            && !routes.containsKey(new Scope(Prefix.host(nodes.get(other).address()), null))) {
          return false;
        }
      }
    }
    return true;
  }

  /** The share of those pairs whose packets would arrive; NaN where routes are found on demand. */
  double reachable() {
    int count = nodes.size();
    // The stride is odd, and the destinations shift with the source, so that the sample is spread.
    long stride = ((long) count * count / MAX_PAIRS) | 1;
    int tried = 0;
    int arrived = 0;
    for (long pair = 0; pair < (long) count * count; pair += stride) {
      int from = (int) (pair / count);
      int to = (int) ((pair + from) % count);
      if (from != to && parts.joined(from, to)) {
        DataPacket packet =
            DataPacket.udp(nodes.get(from).address(), nodes.get(to).address(), 40_000, 9);
        Walk.Outcome outcome = follow(nodes.get(from), packet, (radio, link) -> {});
        if (outcome == Walk.Outcome.CAPTURED) {
          return Double.NaN;
        }
        tried++;
        arrived += outcome == Walk.Outcome.DELIVERED ? 1 : 0;
      }
    }
    return (double) arrived / tried;
  }

  /** Φ of the offered traffic; NaN if a flow has no rate or no path, which would flatter it. */
  double phi(double load) {
    Utilisation utilisation = new Utilisation();
    List<Layout.Ends> flows = world.layout.flows();
    for (int number = 0; number < flows.size(); number++) {
      double offered = offeredBps(number, load);
      Walk.Outcome outcome =
          follow(
              nodes.get(flows.get(number).from()),
              Conversation.packet(world.layout, number),
              (radio, link) -> utilisation.add(radio, link, offered));
      if (outcome != Walk.Outcome.DELIVERED || Double.isNaN(offered)) {
        return Double.NaN;
      }
    }
    return flows.isEmpty() ? Double.NaN : utilisation.phi();
  }

  /** A flow's rate in IP packets; NaN for TCP. */
  double offeredBps(int flow, double load) {
    FlowPlan plan = world.layout.flows().get(flow).plan();
    Rate rate = plan.rate();
    return rate == null
        ? Double.NaN
        : load
            * rate.bitsPerSecond()
            * Conversation.packet(world.layout, flow).size()
            / plan.size();
  }

  Walk.Outcome follow(
      VirtualNode from, DataPacket packet, BiConsumer<Transceiver, Transceiver.Reach> eachLink) {
    VirtualNode node = from;
    Verdict verdict = node.forward(packet, PacketEdit.LOCAL, false);
    for (int hops = 0; hops < nodes.size(); hops++) {
      NextHop hop = verdict.hop();
      if (hop == null) {
        return verdict.outcome();
      }
      Transceiver out = world.network.radio(node, hop.interfaceName());
      Transceiver.Reach link = out.reach().get(hop.gateway());
      if (link == null) {
        return Walk.Outcome.LINK_DOWN;
      }
      eachLink.accept(out, link);
      node = link.to().device().node();
      verdict = node.forward(verdict.packet(), link.to().device().name(), false);
    }
    return Walk.Outcome.LOOP;
  }
}
