package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Alongside;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Disk;
import weft.lab.topology.Topology;

/** One node of a mesh with cycles crashes again and again; -Dweft.restarts=30 sets how often. */
@Alongside
class RestartsTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final int RESTARTS = Integer.getInteger("weft.restarts", 4);

  /** One message that circles until its TTL of 255 runs out is relayed this often. */
  private static final int STORM = 254;

  @Test
  void eachNewRunIsBelievedAndNoneRaisesAStorm() {
    Lab lab = LABS.start(Topology.ring(5).link("n2", "n5", 1));
    lab.awaitConnected();
    LabNode crasher = lab.node("n1");
    List<Duration> times = new ArrayList<>();
    List<Long> relays = new ArrayList<>();
    for (int run = 1; run <= RESTARTS; run++) {
      long before = relayed(lab);
      long start = System.nanoTime();
      crasher.kill();
      if (run % 2 == 0) {
        Disk.remove(crasher.stateDir());
      }
      // The kernels still hold the old routes, so only a new address shows that the run is heard.
      String address = "10.80.0." + run;
      crasher.sh("ip address add " + address + " dev lo; ip route flush proto 87");
      crasher.configure("announce = [\"" + address + "\"]").launch();
      for (String far : List.of("n3", "n4")) {

        lab.node(far).awaitReach(address);
      }
      times.add(Duration.ofNanos(System.nanoTime() - start));
      lab.node("n3").awaitNextHop("10.80.0." + (run - 1), "");
      relays.add(relayed(lab) - before);
    }
    Figures.note(
        "the slowest of " + RESTARTS + " restarts, until reachable", Collections.max(times));
    assertThat(Figures.note("most relayed during a restart", Collections.max(relays), "messages"))
        .isLessThan(STORM);
  }

  /** By the nodes that keep running. */
  private static long relayed(Lab lab) {
    return lab.nodes().stream().skip(1).mapToLong(node -> node.counter("messages.relayed")).sum();
  }
}
