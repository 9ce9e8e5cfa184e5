package weft.lab.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

/**
 * Eight nodes at random places on one channel, with two flows of several hops. The SNR falls with
 * distance by the log-distance model, and each pair has its own log-normal shadowing.
 */
final class RandomScene {
  private static final int NODES = 8;
  private static final int FLOWS = 2;

  /** The field's sides, in units of the distance at which a link has {@link #UNIT_SNR_DB}. */
  private static final double WIDTH = 5;

  private static final double HEIGHT = 2.5;
  private static final double UNIT_SNR_DB = 24;
  private static final double PATH_LOSS_EXPONENT = 3.5;
  private static final double SHADOWING_DB = 4;
  private static final double BEST_SNR_DB = 40;

  /** Static routes use no weaker link, and such links must connect the mesh. */
  private static final double SOUND_SNR_DB = 12;

  private final Random random;
  private final double[][] snr = new double[NODES][NODES];
  private final double[][] airtime = new double[NODES][NODES];
  private final int[][] next = new int[NODES][NODES];

  private RandomScene(int seed) {
    // The first draws of Random are alike for seeds that are close together.
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  static Scene draw(int seed) {
    RandomScene scene = new RandomScene(seed);
    List<Scene.Flow> flows;
    do {
      scene.scatter();
      scene.findRoutes();
      flows = scene.flows();
    } while (flows.size() < FLOWS);
    return new Scene(scene.topology(), flows, Duration.ofSeconds(30));
  }

  private void scatter() {
    double[] x = random.doubles(NODES, 0, WIDTH).sorted().toArray();
    double[] y = random.doubles(NODES, 0, HEIGHT).toArray();
    for (int a = 0; a < NODES; a++) {
      for (int b = 0; b < a; b++) {
        double loss = 10 * PATH_LOSS_EXPONENT * Math.log10(Math.hypot(x[a] - x[b], y[a] - y[b]));
        double decibels = UNIT_SNR_DB - loss + SHADOWING_DB * random.nextGaussian();
        snr[a][b] = Math.rint(Math.min(BEST_SNR_DB, decibels));
        snr[b][a] = snr[a][b];
      }
    }
  }

  /** The routes of least airtime, by Floyd and Warshall. */
  private void findRoutes() {
    for (int a = 0; a < NODES; a++) {
      for (int b = 0; b < NODES; b++) {
        airtime[a][b] = a == b ? 0 : frameMicros(snr[a][b]);
        next[a][b] = b;
      }
    }
    for (int via = 0; via < NODES; via++) {
      for (int a = 0; a < NODES; a++) {
        for (int b = 0; b < NODES; b++) {
          if (airtime[a][via] + airtime[via][b] < airtime[a][b]) {
            airtime[a][b] = airtime[a][via] + airtime[via][b];
            next[a][b] = next[a][via];
          }
        }
      }
    }
  }

  /**
   * A rough time for 1,500 bytes under fading: 200 µs of overhead, at a rate that doubles with
   * every 6 dB from 6 Mbit/s at 8 dB up to 54 Mbit/s.
   */
  private static double frameMicros(double decibels) {
    return decibels < SOUND_SNR_DB
        ? Double.POSITIVE_INFINITY
        : 200 + 12_000 / Math.min(54, 6 * Math.pow(2, (decibels - 8) / 6));
  }

  /** Those of the drawn pairs that are several hops apart; none if the mesh falls apart. */
  private List<Scene.Flow> flows() {
    if (Arrays.stream(airtime[0]).anyMatch(Double::isInfinite)) {
      return List.of();
    }
    List<Integer> ends = new ArrayList<>(IntStream.range(0, NODES).boxed().toList());
    Collections.shuffle(ends, random);
    return IntStream.range(0, FLOWS)
        .mapToObj(i -> route(ends.get(2 * i), ends.get(2 * i + 1)))
        .filter(flow -> flow.route().size() > 1)
        .toList();
  }

  private Scene.Flow route(int from, int to) {
    IntStream before = IntStream.iterate(from, at -> at != to, at -> next[at][to]);
    return Scene.flow(IntStream.concat(before, IntStream.of(to)).map(at -> at + 1).toArray());
  }

  /** A signal below the noise is left out. */
  private Topology topology() {
    Topology mesh = Scene.nodes(NODES);
    for (int a = 0; a < NODES; a++) {
      for (int b = a + 1; b < NODES; b++) {
        if (snr[a][b] > 0) {
          mesh = mesh.link(Link.radio("n" + (a + 1), "n" + (b + 1), Scene.CHANNEL).snr(snr[a][b]));
        }
      }
    }
    return mesh.wifi(air -> air.fading(2));
  }
}
