package weft.linux.route;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.linux.States.via;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import weft.core.net.Address;
import weft.core.net.LinkType;
import weft.core.net.NetInterface;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.linux.States;

class RoutePlanTest {
  private static final int MAIN = 254;
  private static final int POLICY = 8701;
  private static final Layout LAYOUT = new Layout(MAIN, MAIN, true, 8700, 32765, 5000, 0xFF, true);
  private static final Devices DEVICES =
      new Devices(
          List.of(device("a", 2, true), device("b", 3, false)),
          Map.of("a", Address.parse("10.0.0.1")),
          null,
          null,
          "");

  private static NetInterface device(String name, int index, boolean running) {
    List<Address> addresses = List.of(Address.parse("10.0.0.1"));
    return new NetInterface(
        name, index, running, 1500, LinkType.WIRED, addresses, Address.BROADCAST, null);
  }

  private static Tables plan(States state, List<ForeignRoute> foreign) {
    return RoutePlan.of(LAYOUT, state.build(), DEVICES, foreign, Map.of());
  }

  private static Scope anyScope(Random random) {
    return Scope.of(
        new Prefix(Address.v4(0x0A010000 + random.nextInt(16)), 27 + random.nextInt(6)));
  }

  /** A route for the reference lookup; of two with one prefix and metric, the lower rank wins. */
  private record Candidate(Scope scope, int metric, int rank) {}

  @Property(seed = "1", tries = 300)
  void thePolicyTableAnswersExactlyWhereItsRouteWouldWinInOneTable(@ForAll long seed) {
    Random random = new Random(seed);
    States state = new States();
    List<ForeignRoute> foreign = new ArrayList<>();
    List<Candidate> oneTable = new ArrayList<>();
    for (int i = 0; i < 9; i++) {
      Scope scope = anyScope(random);
      int rank = random.nextInt(3);
      int metric = rank == 0 ? 4999 + random.nextInt(3) : 5000;
      oneTable.add(new Candidate(scope, metric, rank));
      if (rank == 0) {
        foreign.add(new ForeignRoute(MAIN, scope, 4, metric, true, 2));
      } else {
        state.route(2 - rank, scope.toString(), via("10.0.0.2 a"));
      }
    }
    Map<Scope, List<Route>> policy = plan(state, foreign).table(POLICY);
    for (int host = 0; host < 32; host++) {
      Address address = Address.v4(0x0A010000 + host);
      boolean shouldAnswer =
          oneTable.stream()
              .filter(route -> route.scope.destination().contains(address))
              .min(
                  Comparator.comparingInt((Candidate route) -> -route.scope.destination().length())
                      .thenComparingInt(Candidate::metric)
                      .thenComparingInt(Candidate::rank))
              .filter(route -> route.rank == 1)
              .isPresent();
      boolean answers =
          policy.keySet().stream()
              .filter(scope -> scope.destination().contains(address))
              .max(Comparator.comparingInt(scope -> scope.destination().length()))
              .filter(scope -> policy.get(scope).get(0).type() != Route.THROW)
              .isPresent();
      assertThat(answers).as("%s among %s", address, oneTable).isEqualTo(shouldAnswer);
    }
  }

  @Property(seed = "2", tries = 200)
  void theDifferenceLeadsFromOnePlanToTheNextWithNoNeedlessWrite(@ForAll long seed) {
    Random random = new Random(seed);
    Tables before = randomPlan(random);
    Tables after = randomPlan(random);
    Set<Entry> kernel = entries(before);
    Tables.Difference difference = before.to(after);
    for (Tables.Write write : difference.written()) {
      Entry entry = write.entry();
      assertThat(kernel.add(entry)).isTrue();
      if (write.replaced() != null) {
        assertThat(kernel.remove(new Entry(entry.table(), entry.scope(), write.replaced())))
            .isTrue();
      }
    }
    difference.removed().forEach(entry -> assertThat(kernel.remove(entry)).isTrue());
    assertThat(kernel).isEqualTo(entries(after));
    assertThat(difference.written())
        .extracting(write -> write.entry().route().type() != Route.THROW)
        .isSorted();
  }

  private static Tables randomPlan(Random random) {
    States state = new States();
    List<ForeignRoute> foreign = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      String hop = "10.0.0." + (2 + random.nextInt(2)) + " a";
      state.route(random.nextInt(2), anyScope(random).toString(), via(hop));
      foreign.add(new ForeignRoute(MAIN, anyScope(random), 4, 5000 + random.nextInt(2), true, 2));
    }
    return plan(state, foreign);
  }

  private static Set<Entry> entries(Tables tables) {
    Set<Entry> entries = new HashSet<>();
    for (int table : List.of(MAIN, POLICY)) {
      tables
          .table(table)
          .forEach((scope, all) -> all.forEach(r -> entries.add(new Entry(table, scope, r))));
    }
    return entries;
  }

  @Test
  void hopsOnDeadInterfacesAreLeftOutAndRepeatedOnesJoined() {
    States state =
        new States()
            .route("10.1.0.1", "10.0.0.3 a 2", "10.0.0.2 a 1", "10.0.0.4 b", "10.0.0.3 a 5")
            .route("10.1.0.2", "10.0.0.4 b", "10.0.0.5 absent");
    Map<Scope, List<Route>> main = plan(state, List.of()).table(MAIN);
    assertThat(main).containsOnlyKeys(Scope.parse("10.1.0.1"));
    assertThat(main.get(Scope.parse("10.1.0.1")).get(0).hops())
        .containsExactly(
            new Hop(2, Address.parse("10.0.0.2"), 1), new Hop(2, Address.parse("10.0.0.3"), 7));
  }
}
