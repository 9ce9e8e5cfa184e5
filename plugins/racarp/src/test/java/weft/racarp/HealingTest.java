package weft.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import weft.core.time.Nanos;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.Walk;

class HealingTest {
  @Property(tries = 12, seed = "3")
  void silentCutsOnAGridHealWithinHalfASecond(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Scene scene = new Scene(seed, "");
    Map<Set<String>, VirtualLink> links = new HashMap<>();
    for (int n = 0; n < 16; n++) {
      for (int next : n % 4 == 3 ? List.of(n + 4) : List.of(n + 1, n + 4)) {
        if (next < 16) {
          links.put(Set.of("n" + n, "n" + next), scene.link("n" + n, "n" + next, 1));
        }
      }
    }
    String from = "n" + List.of(1, 2, 5, 6).get(random.nextInt(4));
    String to = "n" + List.of(9, 10, 13, 14).get(random.nextInt(4));
    scene.mesh.start().run(Duration.ofSeconds(5 + 20 * random.nextInt(2)));
    scene.stream(from, to);
    scene.stream(to, from).after(50 * Nanos.MILLISECOND);
    for (int cut = 0; cut < 2; cut++) {
      scene.run(3);
      String[] path = scene.path(from, to).split(" ");
      int at = random.nextInt(path.length - 1);
      links.get(Set.of(path[at], path[at + 1])).cut();
      scene.run(0.5);
      scene.clear();
      scene.run(1);
      assertThat(scene.walks).hasSize(200).allMatch(Walk::delivered);
    }
  }

  @Test
  void aRelayRestartsWithoutLosingAPacketOrStartingASearch() {
    Scene scene = running();
    scene.node("b").suspend(Duration.ofSeconds(10));
    scene.run(2);
    scene.node("b").start();
    scene.run(60);
    assertThat(scene.walks).hasSize(6200).allMatch(Walk::delivered);
    assertThat(scene.requests()).isEmpty();
  }

  @Test
  void aReloadLosesNothing() {
    Scene scene = running();
    scene.configure("b", "racarp { paths = 2, metric = hops, search.rate = 5 }").run(30);
    assertThat(scene.walks).hasSize(3000).allMatch(Walk::delivered);
    assertThat(scene.requests()).isEmpty();
  }

  @Test
  void theOnlyRelayCarriesTrafficSoonAfterACrash() {
    Scene scene = running();
    scene.node("b").powerOff();
    scene.run(5);
    scene.node("b").start();
    scene.run(1.5);
    assertThat(scene.path("a", "d")).isEqualTo("a b c d");
  }

  private static Scene running() {
    Scene scene = new Scene().chain("abcd").start();
    scene.stream("a", "d");
    scene.run(3);
    scene.clear();
    return scene;
  }
}
