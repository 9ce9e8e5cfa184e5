package weft.lab.sim.optimum;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.core.report.Refusal;
import weft.core.virtual.DataPacket;
import weft.core.virtual.Verdict;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;
import weft.lab.sim.radio.Transceiver;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.traffic.Network;

/**
 * The routing with the least Φ: the linear program of the LIBRA paper's equation 2. It knows the
 * traffic in advance and splits it freely, so no protocol can do better by that measure.
 */
public final class Optimum implements Network.Steering {
  /** Destinations × links × radios; the solver's time and memory grow with it. */
  private static final long MAX_SIZE = 20_000_000;

  private static final double NEGLIGIBLE_MBIT = 1e-7;

  static {
    // Without this the solver prints a notice about hardware profiles on standard output.
    System.setProperty("shut.up.ojAlgo", "true");
  }

  private final List<Demand> demands;
  private final RandomGenerator random;
  private final Map<Outlet, List<Share>> shares = new HashMap<>();
  private final Utilisation utilisation = new Utilisation();

  /** Traffic to one address, which any of the {@code sinks} takes; nodes are given by number. */
  public record Demand(
      Address destination, List<VirtualNode> sinks, Map<VirtualNode, Double> mbit) {}

  private record Outlet(VirtualNode node, Address destination) {}

  private record Share(NextHop hop, double mbit) {}

  private record Unknown(
      Address destination, Transceiver from, Transceiver.Reach link, int index) {}

  /** Solves the program. Every source must be able to reach a sink over sound links. */
  public Optimum(List<Transceiver> radios, List<Demand> demands, RandomGenerator random) {
    this.demands = demands;
    this.random = random;
    long links = radios.stream().mapToLong(radio -> radio.reach().size()).sum();
    if (demands.size() * links * radios.size() > MAX_SIZE) {
      throw Refusal.usage(
          "the optimum's linear program is too large here; use fewer destinations or nodes, or"
              + " leave that mode out");
    }
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    Map<Transceiver, Expression> loads = new HashMap<>();
    radios.forEach(radio -> loads.put(radio, cost(model)));
    List<Unknown> unknowns = new ArrayList<>();
    demands.forEach(demand -> unknowns.addAll(conserve(model, demand, radios, loads)));
    Optimisation.Result result = model.minimise();
    if (!result.getState().isOptimal()) {
      throw Refusal.failed(
          "the solver found no optimum (" + result.getState() + "); leave that mode out");
    }
    for (Unknown unknown : unknowns) {
      double mbit = result.doubleValue(unknown.index());
      if (mbit > NEGLIGIBLE_MBIT) {
        VirtualInterface out = unknown.from().device();
        shares
            .computeIfAbsent(
                new Outlet(out.node(), unknown.destination()), absent -> new ArrayList<>())
            .add(new Share(new NextHop(out.name(), unknown.link().to().device().address()), mbit));
        utilisation.add(unknown.from(), unknown.link(), mbit * 1e6);
      }
    }
  }

  /** A radio's utilisation is the sum of one variable for each straight piece of φ. */
  private static Expression cost(ExpressionsBasedModel model) {
    Expression load = model.addExpression().level(0);
    for (int i = 0; i < Utilisation.SLOPES.length; i++) {
      Variable piece = model.addVariable().lower(0).weight(Utilisation.SLOPES[i]);
      double width = Utilisation.BENDS[i + 1] - Utilisation.BENDS[i];
      load.set(Double.isFinite(width) ? piece.upper(width) : piece, -1);
    }
    return load;
  }

  /** What leaves a node, less what enters it, is what it sends itself. */
  private static List<Unknown> conserve(
      ExpressionsBasedModel model,
      Demand demand,
      List<Transceiver> radios,
      Map<Transceiver, Expression> loads) {
    Map<VirtualNode, Expression> balances = new HashMap<>();
    Function<VirtualNode, Expression> balance =
        node ->
            balances.computeIfAbsent(
                node, absent -> model.addExpression().level(demand.mbit().getOrDefault(node, 0.0)));
    List<Unknown> unknowns = new ArrayList<>();
    for (Transceiver from : radios) {
      for (Transceiver.Reach link : from.reach().values()) {
        if (link.loss() > Layout.SOUND_LOSS || demand.sinks().contains(from.device().node())) {
          continue;
        }
        unknowns.add(new Unknown(demand.destination(), from, link, model.getVariables().size()));
        Variable flow = model.addVariable().lower(0);
        balance.apply(from.device().node()).set(flow, 1);
        if (!demand.sinks().contains(link.to().device().node())) {
          balance.apply(link.to().device().node()).set(flow, -1);
        }
        for (Transceiver radio : Utilisation.blocked(from, link)) {
          Objects.requireNonNull(loads.get(radio)).set(flow, 1e6 / link.rate().bitsPerSecond());
        }
      }
    }
    return unknowns;
  }

  public double phi() {
    return utilisation.phi();
  }

  /** Each packet draws its next hop by the shares of the solution. */
  @Override
  public Verdict at(VirtualNode node, DataPacket packet, String ingress) {
    List<Share> ways = shares.getOrDefault(new Outlet(node, packet.destination()), List.of());
    if (ways.isEmpty()) {
      boolean arrived =
          demands.stream()
              .anyMatch(
                  demand ->
                      demand.destination().equals(packet.destination())
                          && demand.sinks().contains(node));
      return new Verdict(packet, null, arrived ? Walk.Outcome.DELIVERED : Walk.Outcome.NO_ROUTE);
    }
    double ticket = random.nextDouble() * ways.stream().mapToDouble(Share::mbit).sum();
    int at = 0;
    while (at < ways.size() - 1 && ticket >= ways.get(at).mbit()) {
      ticket -= ways.get(at++).mbit();
    }
    return new Verdict(packet, ways.get(at).hop(), Walk.Outcome.DELIVERED);
  }
}
