package weft.lab.sim.radio;

import weft.core.net.Rate;
import weft.core.time.Nanos;

/** The bit rates of 802.11a, each with the SNR at which a tenth of full frames are lost. */
enum Ofdm {
  MBIT_6(6, 0.9),
  MBIT_9(9, 3.5),
  MBIT_12(12, 3.9),
  MBIT_18(18, 6.4),
  MBIT_24(24, 9.7),
  MBIT_36(36, 12.8),
  MBIT_48(48, 17.1),
  MBIT_54(54, 18.4);

  static final int FULL_BYTES = 1458;
  static final long SLOT = 9 * Nanos.MICROSECOND;
  static final long SIFS = 16 * Nanos.MICROSECOND;

  private static final long PREAMBLE = 20 * Nanos.MICROSECOND;
  private static final long SYMBOL = 4 * Nanos.MICROSECOND;

  /** The service field and the tail. */
  private static final int EXTRA_BITS = 22;

  private final int mbit;
  private final double threshold;

  Ofdm(int mbit, double decibels) {
    this.mbit = mbit;
    this.threshold = ratio(decibels);
  }

  static double ratio(double decibels) {
    return StrictMath.pow(10, decibels / 10);
  }

  /** The fastest that loses at most a tenth of full frames, or else the slowest. */
  static Ofdm bestAt(double snr) {
    Ofdm best = MBIT_6;
    for (Ofdm rate : values()) {
      best = rate.threshold <= snr ? rate : best;
    }
    return best;
  }

  Rate rate() {
    return Rate.mbit(mbit);
  }

  long nanos(int bytes) {
    return PREAMBLE - SYMBOL * Math.floorDiv(-(Byte.SIZE * bytes + EXTRA_BITS), 4 * mbit);
  }

  /** The chance that a frame arrives. Errors become ten times as rare with each further dB. */
  double success(int bytes, double sinr) {
    return StrictMath.pow(0.9, StrictMath.pow(threshold / sinr, 10) * bytes / FULL_BYTES);
  }

  /** The fastest mandatory rate that is no faster. */
  Ofdm acknowledgement() {
    return mbit >= 24 ? MBIT_24 : mbit >= 12 ? MBIT_12 : MBIT_6;
  }
}
