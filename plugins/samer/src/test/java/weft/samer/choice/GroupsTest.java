package weft.samer.choice;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Target;
import weft.core.mode.LocalLink;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.samer.Networks;
import weft.samer.mesh.Candidate;
import weft.samer.mesh.Plan;
import weft.samer.metric.Availability;

class GroupsTest {
  /** Node 0 reaches 1 on radio 1 and 2 on radio 2; both lead to 3, with 4 and 5 behind it. */
  private final Bench diamond =
      new Bench(
          new Networks(6)
              .link(0, 1, 10)
              .link(0, 2, 9)
              .link(1, 3, 10)
              .link(2, 3, 10)
              .link(3, 4, 10)
              .link(3, 5, 10)
              .view(0));

  @Test
  void oneGroupWriteMovesAllDestinationsAndKeepsTheOldHopForRunningFlows() {
    diamond.tick(radio -> 0);
    ForwardingState before = diamond.state();
    diamond.tick(radio -> radio == 1 ? 90 : 0);
    ForwardingState after = diamond.state();

    for (int far : List.of(3, 4, 5)) {
      assertThat(group(after, far)).isEqualTo(group(before, 3));
    }
    assertThat(hops(before, 3)).containsExactly(hop(1, 1, 256));
    assertThat(hops(after, 3)).containsExactly(hop(2, 2, 256), hop(1, 1, 1));
    assertThat(hops(after, 1)).containsExactly(hop(1, 1, 256));
    assertThat(after.groups().values()).allMatch(ForwardingState.Group::sticky);
  }

  @Test
  void theOldHopGoesOnceItsFlowsHaveEnded() {
    diamond.tick(radio -> 0);
    for (int tick = 0; tick < 100; tick++) {
      diamond.send(hop(1, 1, 1));
      diamond.tick(radio -> radio == 1 ? 100 : 0);
    }
    assertThat(hops(diamond.state(), 3)).contains(hop(1, 1, 1));

    for (int tick = 0; tick < 40; tick++) {
      diamond.tick(radio -> radio == 1 ? 100 : 0);
    }
    assertThat(hops(diamond.state(), 3)).containsExactly(hop(2, 2, 256));
    assertThat(diamond.state().groups()).hasSize(2);
  }

  @Test
  void aLostLinkLeavesItsGroupsAtOnceWithoutANewPlan() {
    diamond.tick(radio -> 0);
    diamond.links.removeIf(link -> link.radio() == 1);
    diamond.tick(radio -> 0);

    assertThat(hops(diamond.state(), 3)).containsExactly(hop(2, 2, 256));
    assertThat(diamond.state().routes(ForwardingState.BASE)).doesNotContainKey(scope(1));
  }

  @Test
  void noiseWritesNothing() {
    SplittableRandom random = new SplittableRandom(6);
    diamond.tick(radio -> 0);

    for (int tick = 0; tick < 500; tick++) {
      assertThat(diamond.tick(radio -> random.nextInt(20))).isFalse();
    }
  }

  @Test
  void flowsAreSpreadOverANeighborsRadiosByTheirThroughput() {
    Bench pair = new Bench(new Networks(2).link(0, 1, 20).link(0, 1, 10).view(0));

    pair.tick(radio -> 0);
    assertThat(hops(pair.state(), 1)).containsExactly(hop(1, 1, 256), hop(2, 1, 128));

    pair.tick(radio -> radio == 1 ? 75 : 0);
    assertThat(hops(pair.state(), 1)).containsExactly(hop(1, 1, 128), hop(2, 1, 256));
  }

  @Test
  void aRadioThatComesBackGetsItsShareOfTheRunningFlows() {
    Bench pair = new Bench(new Networks(2).link(0, 1, 10).link(0, 1, 10).view(0));
    LocalLink second = pair.links.remove(1);
    pair.tick(radio -> 0);
    int crowded = group(pair.state(), 1);

    pair.links.add(second);
    pair.tick(radio -> 0);

    assertThat(hops(pair.state(), 1)).containsExactly(hop(1, 1, 256), hop(2, 1, 256));
    assertThat(group(pair.state(), 1)).isNotEqualTo(crowded);
  }

  @Test
  void aGroupThatSplitsOffShowsTheKernelItsRunningFlowsBeforeItTurns() {
    // 4 and 5 are both reached through 1, and each has another way of its own.
    Networks net = new Networks(6).link(0, 1, 10).link(0, 2, 8).link(0, 3, 8);
    Bench fork = new Bench(net.link(1, 4, 10).link(1, 5, 10).link(2, 4, 10).link(3, 5, 10).view(0));
    fork.tick(radio -> 0);

    fork.tick(radio -> radio == 1 ? 90 : 0);
    assertThat(hops(fork.state(), 4)).containsExactly(hop(2, 2, 256), hop(1, 1, 1));
    assertThat(hops(fork.state(), 5)).containsExactly(hop(1, 1, 256));
    int split = group(fork.state(), 5);

    fork.tick(radio -> radio == 1 ? 90 : 0);
    assertThat(hops(fork.state(), 5)).containsExactly(hop(3, 3, 256), hop(1, 1, 1));
    assertThat(group(fork.state(), 5)).isEqualTo(split);
  }

  /** Loop freedom rests on this, while plans, readings, traffic and links all change. */
  @Property(seed = "6", tries = 25)
  void everyRouteGoesToLiveCandidatesOfItsOwnAndToNothingElse(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Networks net = Networks.hostile(25, 0.25, seed).link(0, 1, 6).link(0, 2, 6).link(0, 3, 6);
    Bench bench = new Bench(net.view(0));
    Map<Scope, List<Candidate>> plan = new HashMap<>();
    for (int tick = 0; tick < 120; tick++) {
      if (tick % 20 == 0) {
        plan = replan(bench, net, random);
      }
      if (tick % 50 == 49) {
        bench.links.remove(random.nextInt(bench.links.size()));
      }
      bench.send(bench.links.get(random.nextInt(bench.links.size())).hop());
      bench.tick(radio -> random.nextInt(101));
      ForwardingState state = bench.state();
      Set<Address> live =
          bench.links.stream().map(link -> link.neighbor()).collect(Collectors.toSet());
      plan.forEach(
          (scope, candidates) -> {
            List<Address> allowed =
                candidates.stream().map(Candidate::neighbor).filter(live::contains).toList();
            Target target = state.routes(ForwardingState.BASE).get(scope);
            assertThat(target == null).isEqualTo(allowed.isEmpty());
            if (target instanceof Target.ViaGroup via) {
              assertThat(state.groups().get(via.group()).hops())
                  .isNotEmpty()
                  .allMatch(hop -> allowed.contains(hop.gateway()));
            }
          });
    }
  }

  private static Map<Scope, List<Candidate>> replan(
      Bench bench, Networks net, SplittableRandom random) {
    for (int i = 0; i < 200; i++) {
      int share = random.nextInt(1, 101);
      net.advertise(random.nextInt(25), random.nextInt(25), new Availability(share, share, false));
    }
    List<Plan.Route> routes = Plan.of(net.view(0), Networks.DEFAULTS, null).routes();
    bench.groups().adopt(routes);
    return routes.stream()
        .collect(Collectors.toMap(route -> route.scopes().get(0), Plan.Route::candidates));
  }

  private static Scope scope(int node) {
    return Scope.of(Prefix.host(Networks.id(node)));
  }

  private static int group(ForwardingState state, int node) {
    return ((Target.ViaGroup) state.routes(ForwardingState.BASE).get(scope(node))).group();
  }

  private static List<NextHop> hops(ForwardingState state, int node) {
    return state.groups().get(group(state, node)).hops();
  }

  private static NextHop hop(int radio, int neighbor, int weight) {
    return new NextHop("r" + radio, Networks.id(neighbor), weight);
  }
}
