package weft.lab.sim.fault;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** The choices of one seed. The routers and links have other chance, so they cannot shift these. */
final class Dice {
  private final SplittableRandom random;

  Dice(long seed) {
    random = new SplittableRandom(seed).split();
  }

  boolean oneIn(int cases) {
    return random.nextInt(cases) == 0;
  }

  /** Both bounds are included. */
  int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  double upTo(double bound) {
    return random.nextDouble(bound);
  }

  /** From a millisecond up to the bound, and often far below it. */
  Duration span(Duration longest) {
    return Duration.ofMillis(
        (long) StrictMath.pow((double) longest.toMillis(), Math.sqrt(random.nextDouble())));
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  <T> List<T> shuffled(List<T> items) {
    List<T> shuffled = new ArrayList<>();
    items.forEach(item -> shuffled.add(random.nextInt(shuffled.size() + 1), item));
    return shuffled;
  }
}
