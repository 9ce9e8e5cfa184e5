package weft.lab.sim.fault;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.core.config.Catalog;
import weft.core.report.Request;
import weft.core.spectrum.Reading;
import weft.lab.topology.Topology;

/** Each check fails for the flaw that it is there for, on a seed that a sound mode passes. */
class ChecksTest {
  private static List<String> findings(Flawed.Flaw flaw) {
    return texts(
        Trial.run(Flawed.NAME, 3, new Shapes(6), new Flawed(flaw).catalog(), line -> {})
            .findings());
  }

  private static List<String> texts(List<Finding> findings) {
    return findings.stream().map(Finding::toString).toList();
  }

  private static Rig settled(String mode) {
    Catalog catalog = Catalog.load(ChecksTest.class.getClassLoader());
    Rig rig =
        new Rig(
            World.draw(new Dice(1), new Shapes(6), Variant.of(mode, catalog), false), 1, catalog);
    rig.mesh.run(Duration.ofSeconds(10));
    assertThat(new Reach(rig).checkLinks()).isEmpty();
    assertThat(Leftovers.check(rig)).isEmpty();
    return rig;
  }

  @Test
  void theSeedPassesWithoutAFlaw() {
    assertThat(findings(Flawed.Flaw.NONE)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          REFUSES_PACKETS   | unreachable: .* no-route, but it is at .*
          TAKES_ANY_LINK    | loop: .*
          ROUTES_TO_NOWHERE | forwarding: .* a route to 10.99.0.0/16 .*
          KEEPS_A_NEXT_HOP  | forwarding: .* over 10.77.0.99 .*
          KEEPS_A_TABLE     | forwarding: .* the tables .0, 5.*
          KEEPS_A_RULE      | forwarding: .* a rule .* not reserved
          KEEPS_A_GROUP     | forwarding: .* the groups .5.*
          KEEPS_A_GROUP     | forwarding: .* groups with the same next hops
          KEEPS_A_METER     | forwarding: .* a meter .*
          KEEPS_AN_EDIT     | forwarding: .* an edit for wlan9.*
          KEEPS_EVERY_VIEW  | memory: .* Running.views .*
          ADDS_TIMERS       | memory: .* TimerHeap.*
          FOLLOWS_LATE      | stop: .* a route .*
          CHATTERS          | storm: .*
          THROWS            | exception: .* too many nodes
          """)
  void aFlawIsFound(Flawed.Flaw flaw, String finding) {
    assertThat(findings(flaw)).anyMatch(text -> text.matches(finding));
  }

  @Test
  void aBriefLoopIsFoundWhereNothingIsSaidToHaveFailed() {
    Catalog catalog = Catalog.load(ChecksTest.class.getClassLoader());
    Shapes rings = new Shapes(6, Topology.ring(6));
    World ring =
        LongStream.range(0, 100)
            .mapToObj(seed -> World.draw(new Dice(seed), rings, Variant.of("olsr", catalog), false))
            .filter(world -> world.wires().size() == 6)
            .findFirst()
            .orElseThrow();
    Rig rig = new Rig(ring, 1, catalog);
    rig.mesh.run(Duration.ofSeconds(10));
    Story story = new Story(rig.mesh::now, line -> {});
    Loops strict = new Loops(rig, story, Loops.Cause.CHANGE);
    Loops lenient = new Loops(rig, story, Loops.Cause.FAILURE);

    rig.node(ring.sites().get(0)).stop();
    rig.mesh.run(Duration.ofSeconds(2));

    assertThat(texts(strict.check())).isNotEmpty().allMatch(text -> text.contains("went round"));
    assertThat(lenient.all()).isNotEmpty();
    assertThat(lenient.check()).isEmpty();
  }

  @Test
  void aLinkThatIsDownThoughItWorksIsFound() {
    Rig rig = settled("olsr");
    rig.device(rig.world.wires().get(0).a).carrier(false);

    assertThat(texts(new Reach(rig).checkLinks())).anyMatch(text -> text.startsWith("links: n1 "));
  }

  @Test
  void aRadioThatIsSilencedForNobodyIsFound() {
    Rig rig = settled("olsr");
    rig.report(rig.world.wires().get(0).a, new Reading.Primary(true), true);
    rig.mesh.run(Duration.ofSeconds(1));

    assertThat(texts(Leftovers.check(rig))).anyMatch(text -> text.endsWith("silenced for nobody"));
  }

  @Test
  void aReservationThatNobodyHoldsIsFound() {
    Rig rig = settled("slca");
    rig.node(rig.world.sites().get(0))
        .command(
            Request.of("reserve add")
                .with("from", "10.77.0.1")
                .with("to", "10.77.0.2")
                .with("proto", "udp")
                .with("rate", "1 kbit/s"));
    rig.mesh.run(Duration.ofSeconds(1));

    assertThat(texts(Leftovers.check(rig))).anyMatch(text -> text.startsWith("reservations: n3 "));
  }

  @Test
  void anOnDemandRouteThatIsStillThereIsFound() {
    Rig rig = settled("racarp");
    new Reach(rig).search();

    assertThat(texts(Leftovers.check(rig))).anyMatch(text -> text.endsWith("that nothing uses"));
  }

  @Test
  void onlyAPatientSeedCountsWhatTheDatabaseRemembers() {
    Rig rig = settled("olsr");
    Site gone = rig.world.sites().get(1);
    gone.running = false;
    rig.node(gone).powerOff();
    Catalog catalog = Catalog.load(ChecksTest.class.getClassLoader());
    Shrinkage patient = new Shrinkage(rig, 1, catalog, true);
    Shrinkage quick = new Shrinkage(rig, 1, catalog, false);

    rig.mesh.run(Duration.ofMinutes(2));
    assertThat(quick.check()).isEmpty();
    assertThat(texts(patient.check())).anyMatch(text -> text.contains("Database.records"));
    rig.mesh.run(Duration.ofMinutes(20));
    assertThat(patient.check()).isEmpty();
  }
}
