package weft.samer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.core.net.Rate;

class SharedAirTest {
  private final Scene scene = new Scene(6);

  private void link(String one, String other, int mbit) {
    String radio = "channel = 36";
    scene
        .mesh
        .link(scene.node(one).radio("ch36", radio), scene.node(other).radio("ch36", radio))
        .rate(Rate.mbit(mbit));
  }

  /** Four hops of 24 Mbit/s on one channel carry 6 to 8, which is less than the direct 10. */
  @ParameterizedTest
  @CsvSource({"on, s d", "off, s a b c d"})
  void aLongPathOnOneChannelIsNarrowerThanItsLinks(String sharedAir, String way) {
    link("s", "d", 10);
    link("s", "a", 24);
    link("a", "b", 24);
    link("b", "c", 24);
    link("c", "d", 24);
    scene
        .mesh
        .nodes()
        .forEach(node -> scene.configure(node.name(), "samer.shared-air = " + sharedAir));

    assertThat(scene.start().newFlows("s", "d")).isEqualTo(way);
  }

  @Test
  void twoFastHopsStillBeatOneSlowOne() {
    link("s", "d", 8);
    link("s", "a", 24);
    link("a", "d", 24);

    assertThat(scene.start().newFlows("s", "d")).isEqualTo("s a d");
  }

  @Test
  void onOneChannelTheMeshsOwnLoadDoesNotMoveTheSendersRoutes() {
    link("s", "a", 24);
    link("a", "d", 24);
    link("s", "b", 22);
    link("b", "d", 22);
    link("a", "b", 24);
    scene.start().stream("s", "d", 10);
    scene.runMillis(1000);
    long before = scene.node("s").counter("routes.changes");
    SplittableRandom random = new SplittableRandom(1);
    for (int reading = 0; reading < 300; reading++) {
      scene.busy("s", 36, random.nextDouble(0.7, 1));
      scene.busy("a", 36, random.nextDouble(0.7, 1));
      scene.runMillis(100);
    }

    assertThat(scene.node("s").counter("routes.changes")).isEqualTo(before);
  }
}
