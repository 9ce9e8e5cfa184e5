package weft.lab.sim.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import weft.lab.topology.Topology;

/** Draws the gateways and the ends of the flows. */
final class Roles {
  private final Scenario scenario;
  private final Map<String, Integer> numbers;
  private final List<Field.Place> places;
  private final List<Integer> candidates;
  private final RandomGenerator random;
  private final List<Integer> gateways = new ArrayList<>();
  private final List<Layout.Ends> flows = new ArrayList<>();

  /** {@code candidates} are the nodes that can reach each other. */
  Roles(
      Scenario scenario,
      Topology topology,
      List<Field.Place> places,
      List<Integer> candidates,
      RandomGenerator random) {
    this.scenario = scenario;
    this.numbers = Layout.numbers(topology);
    this.places = places;
    this.candidates =
        candidates.size() > 1 ? candidates : IntStream.range(0, numbers.size()).boxed().toList();
    this.random = random;
    scenario.gateways().forEach(name -> gateways.add(node(name, gateways)));
    for (FlowPlan plan : scenario.flows()) {
      for (int n = 0; n < plan.count(); n++) {
        Integer named = numbers.get(plan.from());
        int to = sink(plan.to(), n, named == null ? List.of() : List.of(named));
        flows.add(
            new Layout.Ends(
                plan, node(plan.from(), to == Layout.Ends.INTERNET ? gateways : List.of(to)), to));
      }
    }
  }

  List<Integer> gateways() {
    return gateways;
  }

  List<Layout.Ends> flows() {
    return flows;
  }

  private int sink(String name, int turn, List<Integer> taken) {
    Field field = scenario.field();
    if (numbers.containsKey(name) || name.equals(FlowPlan.ANY)) {
      return node(name, taken);
    }
    if (field == null || name.equals(FlowPlan.INTERNET)) {
      return Layout.Ends.INTERNET;
    }
    Point middle =
        switch (turn % 4) {
          case 0 -> new Point(0, field.height() / 2);
          case 1 -> new Point(field.width() / 2, 0);
          case 2 -> new Point(field.width(), field.height() / 2);
          default -> new Point(field.width() / 2, field.height());
        };
    return Collections.min(
        free(taken),
        Comparator.comparingDouble(node -> places.get(node).point().distanceTo(middle)));
  }

  private int node(String name, List<Integer> taken) {
    Integer named = numbers.get(name);
    if (named != null) {
      return named;
    }
    List<Integer> free = free(taken);
    return free.get(random.nextInt(free.size()));
  }

  private List<Integer> free(List<Integer> taken) {
    Set<Integer> others = Set.copyOf(taken);
    List<Integer> free = candidates.stream().filter(node -> !others.contains(node)).toList();
    if (free.isEmpty()) {
      throw new IllegalArgumentException(
          "too few nodes are connected for the gateways and flows; add links or nodes");
    }
    return free;
  }
}
