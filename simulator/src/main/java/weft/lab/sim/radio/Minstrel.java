package weft.lab.sim.radio;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import weft.core.time.Nanos;

/**
 * Rate control for one neighbour, after Linux's Minstrel. It starts at the slowest rate, tries a
 * faster one for every tenth frame, and falls back along a chain of rates when a frame is lost.
 */
final class Minstrel {
  private static final long UPDATE = 100 * Nanos.MILLISECOND;
  private static final double HISTORY = 0.75;
  private static final int SAMPLE_EVERY = 10;

  /** A rate that delivers less counts as useless. */
  private static final double LEAST_CHANCE = 0.1;

  private static final Ofdm[] RATES = Ofdm.values();

  private final RandomGenerator random;
  private final Map<Ofdm, Score> scores = new EnumMap<>(Ofdm.class);
  private List<Ofdm> ranking = List.of(RATES);
  private long updatedAt = Nanos.LONG_AGO;

  /** How one rate has fared. */
  private static final class Score {
    int tried;
    int delivered;
    double chance;
    boolean known;

    void update() {
      if (tried > 0) {
        double lately = (double) delivered / tried;
        chance = known ? HISTORY * chance + (1 - HISTORY) * lately : lately;
        known = true;
      }
      tried = 0;
      delivered = 0;
    }
  }

  Minstrel(RandomGenerator random) {
    this.random = random;
  }

  Ofdm best() {
    return ranking.get(0);
  }

  /** The rate of each attempt at the next frame. */
  List<Ofdm> chain(long now) {
    if (now - updatedAt >= UPDATE) {
      updatedAt = now;
      update();
    }
    Ofdm sample = RATES[random.nextInt(RATES.length)];
    boolean sampling = random.nextInt(SAMPLE_EVERY) == 0 && sample.compareTo(best()) > 0;
    Ofdm first = sampling ? sample : best();
    Ofdm second = sampling ? best() : ranking.get(1);
    Ofdm surest = ranking.stream().max(Comparator.comparing(r -> score(r).chance)).orElseThrow();
    return List.of(first, first, first, second, second, surest, Ofdm.MBIT_6);
  }

  void report(Ofdm rate, boolean acknowledged) {
    score(rate).tried++;
    score(rate).delivered += acknowledged ? 1 : 0;
  }

  private Score score(Ofdm rate) {
    return scores.computeIfAbsent(rate, untried -> new Score());
  }

  private void update() {
    scores.values().forEach(Score::update);
    ranking = Arrays.stream(RATES).sorted(Comparator.comparing(r -> -throughput(r))).toList();
  }

  private double throughput(Ofdm rate) {
    double share = score(rate).chance;
    return share < LEAST_CHANCE ? 0 : share / rate.nanos(Ofdm.FULL_BYTES);
  }
}
