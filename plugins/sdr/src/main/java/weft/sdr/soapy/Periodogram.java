package weft.sdr.soapy;

import org.jtransforms.fft.FloatFFT_1D;
import weft.sdr.sweep.Band;
import weft.sdr.sweep.Hop;

/** The power spectrum of one tuning, as the mean of several Hann-windowed FFTs. */
final class Periodogram {
  private static final int SIZE = 64;
  private static final int AVERAGED = 32;

  /** The outer quarter of the bins lies on the slopes of the receiver's filter. */
  private static final int KEPT = 48;

  static final int SAMPLES = SIZE * AVERAGED;

  private final FloatFFT_1D fft = new FloatFFT_1D(SIZE);
  private final float[] window = new float[SIZE];
  private final double stepHz;

  Periodogram(double sampleRateHz) {
    stepHz = sampleRateHz / SIZE;
    for (int i = 0; i < SIZE; i++) {
      window[i] = (float) (0.5 - 0.5 * Math.cos(2 * Math.PI * i / SIZE));
    }
  }

  /** How much spectrum one tuning yields. */
  double spanHz() {
    return KEPT * stepHz;
  }

  /** Where to tune for the hop that starts at a frequency: the middle of the FFT's bin 0. */
  double centerHz(double lowHz) {
    return lowHz + (KEPT + 1) / 2.0 * stepHz;
  }

  /** The hop, in dB of full scale, from {@link #SAMPLES} interleaved I and Q values. */
  Hop of(double lowHz, float[] values) {
    // The receiver's DC offset would look like a carrier in the middle of every hop.
    float[] offset = new float[2];
    for (int i = 0; i < values.length; i++) {
      offset[i % 2] += values[i] / SAMPLES;
    }
    double[] power = new double[KEPT];
    float[] block = new float[2 * SIZE];
    // The window passes half of a tone's amplitude.
    double scale = 4.0 / SIZE / SIZE / AVERAGED;
    for (int start = 0; start < values.length; start += block.length) {
      for (int i = 0; i < block.length; i++) {
        block[i] = (values[start + i] - offset[i % 2]) * window[i / 2];
      }
      fft.complexForward(block);
      for (int bin = 0; bin < KEPT; bin++) {
        int at = 2 * Math.floorMod(bin - KEPT / 2, SIZE);
        power[bin] += scale * (block[at] * block[at] + block[at + 1] * block[at + 1]);
      }
    }
    return new Hop(new Band(lowHz, lowHz + spanHz()), power);
  }
}
