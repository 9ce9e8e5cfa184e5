package weft.sdr.sweep;

/** One row of a sweep: the power in equal bins across what the receiver saw at one tuning. */
public final class Hop {
  private final Band band;
  private final double[] power;

  /** Takes over the bins: linear power from the low edge up, NaN where there is no figure. */
  public Hop(Band band, double[] power) {
    this.band = band;
    this.power = power;
  }

  public static double linear(double decibels) {
    return Math.pow(10, decibels / 10);
  }

  public static double decibels(double linear) {
    return 10 * Math.log10(linear);
  }

  public Band band() {
    return band;
  }

  public int bins() {
    return power.length;
  }

  /** A bin's linear power on the receiver's own scale, or NaN. */
  public double power(int bin) {
    return power[bin];
  }

  public Band bin(int bin) {
    double stepHz = band.widthHz() / power.length;
    return new Band(band.lowHz() + bin * stepHz, band.lowHz() + (bin + 1) * stepHz);
  }
}
