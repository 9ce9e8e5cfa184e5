package weft.lab.sim.radio;

import java.util.random.RandomGenerator;
import weft.core.time.Nanos;

/** Rayleigh fading as a sum of echoes from random directions, after Clarke. */
final class Fading {
  /** Enough for the sum to be close to normal. */
  private static final int ECHOES = 16;

  private final double[] shifts;
  private final double[] phases;

  /** Fades are hundreds of times as long as this, so the gain is computed no more often. */
  private final double stepNanos;

  private long step = -1;
  private double gain = 1;

  Fading(double dopplerHz, RandomGenerator random) {
    int count = dopplerHz > 0 ? ECHOES : 0;
    shifts =
        random
            .doubles(count, 0, Math.PI)
            .map(angle -> 2 * Math.PI * dopplerHz * StrictMath.cos(angle) / Nanos.SECOND)
            .toArray();
    phases = random.doubles(count, 0, 2 * Math.PI).toArray();
    stepNanos = Nanos.MILLISECOND / dopplerHz * 4;
  }

  /** The factor on the received power, whose mean is 1. */
  double gain(long now) {
    if (shifts.length > 0 && step != (long) (now / stepNanos)) {
      step = (long) (now / stepNanos);
      double inPhase = 0;
      double quadrature = 0;
      for (int i = 0; i < shifts.length; i++) {
        inPhase += StrictMath.cos(shifts[i] * now + phases[i]);
        quadrature += StrictMath.sin(shifts[i] * now + phases[i]);
      }
      gain = (inPhase * inPhase + quadrature * quadrature) / shifts.length;
    }
    return gain;
  }
}
