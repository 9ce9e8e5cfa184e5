package weft.lab.sim.run;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ojalgo.random.TDistribution;

/**
 * A mean over seeds.
 *
 * @param margin half the width of its 95% confidence interval, by Student's t; NaN for one seed
 */
public record Estimate(double mean, double margin) {
  /** The mean is NaN if there are no values. */
  public static Estimate of(double... values) {
    int count = values.length;
    double mean = Arrays.stream(values).average().orElse(Double.NaN);
    if (count < 2) {
      return new Estimate(mean, Double.NaN);
    }
    double variance =
        Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum() / (count - 1);
    return new Estimate(
        mean, TDistribution.of(count - 1).getQuantile(0.975) * Math.sqrt(variance / count));
  }

  /**
   * How far values lie above a baseline's from the same seeds, in percent of the baseline's mean.
   * Pairing takes the difference between the networks out of the margin. A NaN drops its pair.
   */
  public static Estimate change(double[] values, double[] baseline) {
    int[] pairs =
        IntStream.range(0, values.length)
            .filter(i -> !Double.isNaN(values[i] - baseline[i]))
            .toArray();
    double base = Arrays.stream(pairs).mapToDouble(i -> baseline[i]).average().orElse(Double.NaN);
    return of(
        Arrays.stream(pairs).mapToDouble(i -> 100 * (values[i] - baseline[i]) / base).toArray());
  }

  public boolean known() {
    return Double.isFinite(mean);
  }
}
