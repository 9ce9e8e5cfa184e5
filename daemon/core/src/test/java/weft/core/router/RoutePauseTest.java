package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import weft.core.net.Address;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

class RoutePauseTest {
  /** A far node changes its prefix twice a second for 20 s. */
  private static long computations(String settings) {
    VirtualMesh mesh = new VirtualMesh(1);
    VirtualNode watcher = mesh.node("watcher", settings);
    VirtualNode restless = mesh.node("restless", "");
    mesh.link(watcher, restless);
    mesh.start().run(Duration.ofSeconds(60));
    long before = watcher.counter("routes.computations");
    for (int change = 1; change <= 40; change++) {
      restless.reconfigure("announce = [\"10.80." + change + ".0/24\"]");
      mesh.run(Duration.ofMillis(500));
    }
    long during = watcher.counter("routes.computations") - before;
    mesh.run(Duration.ofSeconds(5));
    assertThat(mesh.walk(watcher, Address.parse("10.80.40.1")).delivered()).isTrue();
    return during;
  }

  @Test
  void aPauseMergesChangesAndLosesNone() {
    assertThat(computations("")).isGreaterThanOrEqualTo(40);
    // Good and bad news each have a burst of six, and then one computation in every pause.
    assertThat(computations("healing.route-pause = 5 s")).isLessThanOrEqualTo(2 * (6 + 20 / 5));
  }
}
