package weft.lab.sim.optimum;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.lab.sim.radio.Transceiver;

/** Channel utilisation and its cost Φ, by equations 1 to 3 of the LIBRA paper. */
public final class Utilisation {
  /** Equation 3: φ's slope changes at these utilisations. */
  static final double[] BENDS = {0, 1.0 / 3, 2.0 / 3, 0.9, 1, 1.1, Double.POSITIVE_INFINITY};

  static final double[] SLOPES = {1, 3, 10, 70, 500, 5000};

  private final Map<Transceiver, Double> shares = new LinkedHashMap<>();

  /** Adds traffic on one link. */
  public void add(Transceiver from, Transceiver.Reach link, double bitsPerSecond) {
    double share = bitsPerSecond / link.rate().bitsPerSecond();
    blocked(from, link).forEach(radio -> shares.merge(radio, share, Double::sum));
  }

  /** The radios whose R_i(c) holds a link: those that sense either end. */
  static Set<Transceiver> blocked(Transceiver from, Transceiver.Reach link) {
    Set<Transceiver> blocked = new LinkedHashSet<>(from.hearers());
    blocked.addAll(from.wireless() ? link.to().hearers() : List.of());
    return blocked;
  }

  public double phi() {
    return shares.values().stream().mapToDouble(Utilisation::phi).sum();
  }

  static double phi(double utilisation) {
    double cost = 0;
    for (int i = 0; utilisation > BENDS[i]; i++) {
      cost += SLOPES[i] * (Math.min(utilisation, BENDS[i + 1]) - BENDS[i]);
    }
    return cost;
  }
}
