package weft.slca.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static weft.slca.plan.Sketch.address;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import weft.core.forwarding.Flow;
import weft.core.graph.Arc;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.slca.bulletin.Board;
import weft.slca.reservation.Conversation;
import weft.slca.reservation.Reservation;

class PlanPropertiesTest {
  @Property(tries = 150, seed = "5")
  void reservationsLearntInAnyOrderGiveEqualPlansAndNoLoop(@ForAll long seed) {
    Random random = new Random(seed);
    Sketch mesh = crowded(random, 3 + random.nextInt(8), 12);
    for (int i = 0; i < 6; i++) {
      mesh.load(
          List.of(mesh.arcs.get(random.nextInt(mesh.arcs.size()))),
          random.nextInt(mesh.size()),
          random.nextInt(3),
          random.nextInt(12));
    }

    List<Plan> plans =
        IntStream.range(0, mesh.size())
            .mapToObj(node -> learnShuffled(mesh, node, random))
            .toList();

    assertThat(plans)
        .allSatisfy(plan -> assertThat(plan.grants()).isEqualTo(plans.get(0).grants()));
    for (int start = 0; start < mesh.size(); start++) {
      for (int to = 0; to < mesh.size(); to++) {
        assertArrives(start, to, Sketch.bestEffort(plans, start, to));
      }
      for (Reservation reservation : mesh.reservations) {
        for (Conversation side :
            List.of(reservation.conversation(), reservation.conversation().reversed())) {
          Flow flow = side.flow();
          Flow packet =
              new Flow(
                  flow.from(),
                  flow.to(),
                  flow.protocol(),
                  1 + random.nextInt(2),
                  1 + random.nextInt(2));
          assertArrives(start, node(side.to()), Sketch.walk(plans, start, packet));
        }
      }
    }
  }

  @Property(tries = 150, seed = "6")
  void eachPathIsTheCheapestThatExhaustiveSearchFinds(@ForAll long seed) {
    Random random = new Random(seed);
    Sketch mesh = crowded(random, 3 + random.nextInt(4), 8);
    List<Plan> plans = mesh.plans();
    Map<Integer, Long> reserved = new HashMap<>();

    for (Grant grant : plans.get(0).grants()) {
      if (grant.state() == Grant.State.DUPLICATE) {
        continue;
      }
      Conversation conversation = grant.reservation().conversation();
      long rate = grant.reservation().rateBps();
      Predicate<List<Arc>> fits =
          path ->
              path.stream()
                  .allMatch(
                      arc ->
                          Math.min(arc.metrics().rateBps(), arc.reverse().rateBps())
                                  * 1024.0
                                  / arc.metrics().etx()
                              >= rate + reserved.getOrDefault(arc.fromRadio().id(), 0L));
      List<List<Arc>> all =
          paths(mesh, node(conversation.from()), node(conversation.to()), Set.of());
      boolean room = all.stream().anyMatch(fits);
      double least =
          all.stream()
              .filter(path -> !room || fits.test(path))
              .mapToDouble(path -> seconds(path, reserved, true))
              .min()
              .orElseThrow();

      assertThat(grant.state()).isEqualTo(room ? Grant.State.ACTIVE : Grant.State.DEGRADED);
      assertThat(fits.test(grant.path())).isEqualTo(room);
      assertThat(seconds(grant.path(), reserved, true)).isCloseTo(least, withinPercentage(0.1));
      grant.path().forEach(arc -> reserved.merge(arc.fromRadio().id(), rate, Long::sum));
    }
    for (int to = 1; to < mesh.size(); to++) {
      double least =
          paths(mesh, 0, to, Set.of()).stream()
              .mapToDouble(path -> seconds(path, reserved, false))
              .min()
              .orElseThrow();
      assertThat(seconds(Sketch.bestEffort(plans, 0, to), reserved, false))
          .isCloseTo(least, withinPercentage(0.1));
    }
  }

  @Property(tries = 100, seed = "7")
  void steadyTrafficSettlesWithinOneRoundPerDestination(@ForAll long seed) {
    Random random = new Random(seed);
    Sketch mesh = crowded(random, 8, 2);
    int destinations = 5;
    int[][] sources =
        Stream.generate(() -> random.ints(2, 0, 8).toArray())
            .limit(destinations)
            .toArray(int[][]::new);
    List<List<List<Arc>>> rounds = new ArrayList<>();

    for (int round = 0; round <= destinations; round++) {
      List<Plan> plans = mesh.plans();
      mesh.unload();
      rounds.add(new ArrayList<>());
      for (int to = 0; to < destinations; to++) {
        for (int from : sources[to]) {
          List<Arc> path = Sketch.bestEffort(plans, from, to);
          rounds.get(round).add(path);
          mesh.load(path, to, to % 2, 6);
        }
      }
    }

    assertThat(rounds.get(destinations)).isEqualTo(rounds.get(destinations - 1));
  }

  @Property(tries = 50, seed = "8")
  void admissionForeseesWhatTheMeshThenComputes(@ForAll long seed) {
    Random random = new Random(seed);
    Sketch mesh = crowded(random, 7, 10);
    Plan before = mesh.plan(0);
    Plan after = mesh.reserve(0, 6, 4, random.nextInt(3)).plan(3);

    assertThat(before.suppose(after.demand().reservations())).isEqualTo(after.grants());
  }

  /** With reservations that tie in priority and logical time, overlap, and repeat each other. */
  private static Sketch crowded(Random random, int size, int reservations) {
    Sketch mesh = Sketch.random(random, size, size + random.nextInt(size));
    for (int i = 0; i < reservations; i++) {
      int from = random.nextInt(3);
      int to = (from + 1 + random.nextInt(size - 1)) % size;
      Conversation conversation =
          new Conversation(
              address(from),
              address(to),
              Conversation.Protocol.UDP,
              random.nextInt(3),
              random.nextInt(3));
      mesh.reserve(
          random.nextInt(size),
          conversation,
          1 + random.nextInt(6),
          random.nextInt(2),
          random.nextInt(2));
    }
    return mesh;
  }

  private static Plan learnShuffled(Sketch mesh, int node, Random random) {
    List<Reservation> arrivals = new ArrayList<>(mesh.reservations);
    Collections.shuffle(arrivals, random);
    Board board = Sketch.board();
    for (int heard = 0; heard < arrivals.size(); heard++) {
      board.read(mesh.view(node, arrivals.subList(0, heard)).graph(), heard);
    }
    MeshView view = mesh.view(node, arrivals);
    return new Plan(view, board.read(view.graph(), arrivals.size()), mesh.policy);
  }

  private static void assertArrives(int start, int end, List<Arc> path) {
    List<Integer> nodes = Stream.concat(Stream.of(start), path.stream().map(Arc::to)).toList();
    assertThat(nodes).doesNotHaveDuplicates().endsWith(end);
  }

  private static int node(Address address) {
    return address.toInt() - address(0).toInt();
  }

  private static List<List<Arc>> paths(Sketch mesh, int from, int to, Set<Integer> visited) {
    if (from == to) {
      return List.of(List.of());
    }
    Set<Integer> closed = new HashSet<>(visited);
    closed.add(from);
    return mesh.arcs.stream()
        .filter(arc -> arc.from() == from && !closed.contains(arc.to()))
        .flatMap(
            arc ->
                paths(mesh, arc.to(), to, closed).stream()
                    .map(rest -> Stream.concat(Stream.of(arc), rest.stream()).toList()))
        .toList();
  }

  /** Equation 3 in floating point. */
  private static double seconds(List<Arc> path, Map<Integer, Long> reserved, boolean andBack) {
    double sum = 0;
    for (Arc arc : path) {
      for (LinkMetrics way :
          andBack ? List.of(arc.metrics(), arc.reverse()) : List.of(arc.metrics())) {
        double left = way.rateBps() - reserved.getOrDefault(arc.fromRadio().id(), 0L);
        sum += 255.0 * 255 / (way.lq() * way.nlq()) * 12_000 / Math.max(64e3, left);
      }
    }
    return sum;
  }
}
