package weft.libra;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Seeded networks. */
final class RandomSketches {
  /** The paper's table I: the rate of a link, by tenths of the radios' range. */
  private static final double[] MBIT_BY_DISTANCE = {54, 48, 36, 24, 18, 12, 9, 6, 2, 1};

  static final List<Integer> APART = List.of(1, 6, 11, 36, 40, 44);

  private RandomSketches() {}

  /**
   * A random tree and some more links, each on a random channel.
   *
   * @param rates what a link's rate is drawn from; few and equal ones give many ties
   * @param wired the share of links that are cables
   */
  static Sketch tangle(
      Random random, int nodes, List<Integer> channels, List<Integer> rates, double wired) {
    Sketch sketch = new Sketch();
    List<String> drawn = new ArrayList<>();
    int links = nodes + random.nextInt(nodes + 1);
    for (int link = 1; link < links; link++) {
      int to = link < nodes ? link : 1 + random.nextInt(nodes - 1);
      int from = Math.max(0, to - 1 - random.nextInt(3));
      int channel = channels.get(random.nextInt(channels.size()));
      if (random.nextDouble() < wired) {
        sketch.wire("n" + from, "n" + to, "eth" + link, 1000);
      } else if (!drawn.contains(from + "-" + to + "-" + channel)) {
        drawn.add(from + "-" + to + "-" + channel);
        sketch.radio("n" + from, "n" + to, channel, rates.get(random.nextInt(rates.size())));
      }
    }
    return sketch;
  }

  /**
   * Nodes strewn over a square, each with three radios and about ten others in range. Two in range
   * have a link on each channel that they share.
   */
  static Sketch field(Random random, int nodes, List<Integer> channels) {
    Sketch sketch = new Sketch();
    double side = Math.sqrt(nodes * Math.PI / 10);
    List<double[]> places = new ArrayList<>();
    List<List<Integer>> tuned = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      List<Integer> shuffled = new ArrayList<>(channels);
      Collections.shuffle(shuffled, random);
      tuned.add(shuffled.subList(0, 3));
      double[] here = {random.nextDouble() * side, random.nextDouble() * side};
      places.add(here);
      sketch.index("n" + node);
      for (int other = 0; other < node; other++) {
        double distance =
            Math.hypot(here[0] - places.get(other)[0], here[1] - places.get(other)[1]);
        for (int channel : tuned.get(node)) {
          if (distance < 1 && tuned.get(other).contains(channel)) {
            sketch.radio("n" + other, "n" + node, channel, MBIT_BY_DISTANCE[(int) (distance * 10)]);
          }
        }
      }
    }
    return sketch;
  }
}
