package weft.lab.sim.radio;

import java.util.random.RandomGenerator;
import weft.core.net.Rate;
import weft.core.time.Nanos;

/** What a frame costs besides its bits, and how often it is tried. */
enum Mac {
  /** 802.11g's distributed coordination function, without RTS, CTS and aggregation. */
  WIFI(7) {
    @Override
    long backoffNanos(int attempt, RandomGenerator random) {
      return DIFS + random.nextLong(SLOT * ((16L << attempt) - 1));
    }

    @Override
    long airtimeNanos(Frame frame, Rate rate) {
      long preamble = rate.compareTo(SLOWEST_OFDM) < 0 ? DSSS_PREAMBLE : OFDM_PREAMBLE;
      long data = preamble + nanos(frame.bytes() + WIFI_BYTES, rate.bitsPerSecond());
      long ack = preamble + nanos(ACK_BYTES, Math.min(FASTEST_ACK_BPS, rate.bitsPerSecond()));
      return frame.broadcast() ? data : data + SIFS + ack;
    }
  },

  /** Ethernet frames back to back, as on a cable and in the lab. */
  PLAIN(1) {
    /** Just enough to draw lots among those that wait. */
    @Override
    long backoffNanos(int attempt, RandomGenerator random) {
      return random.nextLong(100);
    }

    @Override
    long airtimeNanos(Frame frame, Rate rate) {
      return nanos(frame.bytes() + ETHERNET_BYTES, rate.bitsPerSecond());
    }
  };

  private static final long SLOT = 9 * Nanos.MICROSECOND;
  private static final long SIFS = 10 * Nanos.MICROSECOND;
  private static final long DIFS = SIFS + 2 * SLOT;

  /** With the signal extension that follows a frame at 2.4 GHz. */
  private static final long OFDM_PREAMBLE = 26 * Nanos.MICROSECOND;

  private static final long DSSS_PREAMBLE = 192 * Nanos.MICROSECOND;
  private static final Rate SLOWEST_OFDM = Rate.mbit(6);
  private static final long FASTEST_ACK_BPS = 24_000_000;

  /** The MAC header, LLC/SNAP and the checksum. */
  private static final int WIFI_BYTES = 36;

  private static final int ACK_BYTES = 14;
  private static final int ETHERNET_BYTES = 14;

  /** For a unicast. */
  final int attempts;

  Mac(int attempts) {
    this.attempts = attempts;
  }

  /** How long the channel must stay idle before an attempt; the first is number 0. */
  abstract long backoffNanos(int attempt, RandomGenerator random);

  /** With its acknowledgement. */
  abstract long airtimeNanos(Frame frame, Rate rate);

  private static long nanos(int bytes, long bitsPerSecond) {
    return 8L * bytes * Nanos.SECOND / bitsPerSecond;
  }
}
