package weft.lab.sim.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.Rate;
import weft.core.settings.SettingsException;
import weft.lab.topology.Link;
import weft.lab.topology.Node;
import weft.lab.topology.Topology;

/**
 * The mesh and the traffic that one seed draws from a scenario, equal for every mode. A node's
 * number is its position in the topology.
 *
 * @param topology on a field, with the links that its nodes have at the start
 * @param places by node; none without a field
 */
public record Layout(
    Scenario scenario,
    long seed,
    Topology topology,
    List<Field.Place> places,
    List<Integer> gateways,
    List<Ends> flows) {

  /** Links that lose more than this either way may never come up, so nothing counts on them. */
  public static final double SOUND_LOSS = 0.5;

  /** How many pairs of nodes may be looked at in the search for a connected field. */
  private static final long PATIENCE = 100_000_000;

  private static final double METRES_PER_DEGREE = 40_000_000 / 360.0;

  /** One flow. {@code to} is {@link #INTERNET} or a node. */
  public record Ends(FlowPlan plan, int from, int to) {
    public static final int INTERNET = -1;
  }

  /** The things that a seed decides. Each has its own stream, so that none shifts another. */
  public enum Chance {
    PLACES,
    ROLES,
    MOTION,
    PRIMARY_USERS,
    TRAFFIC,
    AIR,
    ROUTERS;

    public SplittableRandom of(long seed) {
      return new SplittableRandom(new SplittableRandom(seed).nextLong() + name().hashCode());
    }
  }

  /** Throws a {@link SettingsException} if the scenario asks for what cannot be drawn. */
  public static Layout draw(Scenario scenario, long seed) {
    Field field = scenario.field();
    try {
      if (!scenario.topology().wifiChannels().isEmpty() && scenario.frozen()) {
        throw new IllegalArgumentException("links with an snr need the air; set frozen = off");
      }
      List<Field.Place> places =
          field == null ? List.of() : place(field, scenario.radio(), Chance.PLACES.of(seed));
      Topology topology = field == null ? scenario.topology() : link(scenario, field, places);
      Roles roles =
          new Roles(
              scenario, topology, places, soundParts(topology).largest(), Chance.ROLES.of(seed));
      List<Node> nodes = new ArrayList<>(topology.nodes());
      roles
          .gateways()
          .forEach(node -> nodes.set(node, nodes.get(node).announce(Scenario.INTERNET.toString())));
      return new Layout(
          scenario,
          seed,
          new Topology(
              nodes, topology.links(), topology.airtime(), topology.config(), topology.wifi()),
          places,
          roles.gateways(),
          roles.flows());
    } catch (IllegalArgumentException impossible) {
      throw new SettingsException(
          scenario.name() + ", seed " + seed + ": " + impossible.getMessage());
    }
  }

  private static List<Field.Place> place(Field field, RadioSettings radio, RandomGenerator random) {
    int count = field.names().size();
    long draws = Math.min(10_000, PATIENCE / count / count);
    for (int draw = 0; draw < draws; draw++) {
      List<Field.Place> places = field.draw(random);
      Parts parts = new Parts(count);
      for (int a = 0; field.connected() && a < count; a++) {
        for (int b = 0; b < a; b++) {
          if (rate(radio, places.get(a), places.get(b)) != null
              && !Collections.disjoint(places.get(a).channels(), places.get(b).channels())) {
            parts.join(a, b);
          }
        }
      }
      if (!field.connected() || parts.largest().size() == count) {
        return places;
      }
    }
    throw new IllegalArgumentException(
        "field: "
            + draws
            + " draws gave no connected mesh; add nodes, shrink the field, or set connected = off");
  }

  private static @Nullable Rate rate(RadioSettings radio, Field.Place one, Field.Place other) {
    return radio.rateAt(one.point().distanceTo(other.point()));
  }

  private static Topology link(Scenario scenario, Field field, List<Field.Place> places) {
    List<String> names = field.names();
    List<Node> nodes = new ArrayList<>();
    List<Link> links = new ArrayList<>();
    for (int a = 0; a < places.size(); a++) {
      Node node = Node.numbered(names.get(a), a + 1);
      for (Channel channel : places.get(a).channels()) {
        node = node.radio(channel);
        for (int b = 0; b < a; b++) {
          Rate rate = rate(scenario.radio(), places.get(a), places.get(b));
          if (rate != null && places.get(b).channels().contains(channel)) {
            links.add(
                Link.radio(names.get(b), names.get(a), channel)
                    .both(way -> way.rate(rate))
                    .loss(scenario.radio().loss()));
          }
        }
        Topology.checkSize(nodes.size(), links.size());
      }
      nodes.add(node);
    }
    return new Topology(nodes, links, Map.of(), scenario.topology().config());
  }

  /** By name, where nodes start on the field, or else where a map has them, with north on top. */
  public Map<String, Point> points() {
    Map<String, Point> points = new HashMap<>();
    for (int node = 0; node < places.size(); node++) {
      points.put(topology.nodes().get(node).name(), places.get(node).point());
    }
    Map<String, Node.Location> known = new HashMap<>();
    topology
        .nodes()
        .forEach(
            node ->
                Optional.ofNullable(node.location()).ifPresent(at -> known.put(node.name(), at)));
    double north = known.values().stream().mapToDouble(Node.Location::latitude).max().orElse(0);
    double west = known.values().stream().mapToDouble(Node.Location::longitude).min().orElse(0);
    double eastward = METRES_PER_DEGREE * StrictMath.cos(Math.toRadians(north));
    known.forEach(
        (name, at) ->
            points.put(
                name,
                new Point(
                    eastward * (at.longitude() - west),
                    METRES_PER_DEGREE * (north - at.latitude()))));
    return points;
  }

  /** Each node's number by its name. */
  public static Map<String, Integer> numbers(Topology topology) {
    Map<String, Integer> numbers = new HashMap<>();
    topology.nodes().forEach(node -> numbers.put(node.name(), numbers.size()));
    return numbers;
  }

  /** The nodes that are joined by links with at most {@link #SOUND_LOSS}. */
  public static Parts soundParts(Topology topology) {
    Map<String, Integer> numbers = numbers(topology);
    Parts parts = new Parts(numbers.size());
    for (Link link : topology.links()) {
      if (Math.max(link.forward().loss(), link.backward().loss()) <= SOUND_LOSS) {
        parts.join(
            Objects.requireNonNull(numbers.get(link.from())),
            Objects.requireNonNull(numbers.get(link.to())));
      }
    }
    return parts;
  }

  /** The address that a flow's packets are sent to. */
  public Address destination(Ends flow) {
    return flow.to() == Ends.INTERNET
        ? Scenario.INTERNET.network()
        : topology.nodes().get(flow.to()).address();
  }
}
