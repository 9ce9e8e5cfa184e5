package weft.pcap.frame;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** How long frames hold the air, by the TXTIME rules of IEEE 802.11 for each physical layer. */
public final class Airtime {
  /** Data bits per subcarrier and symbol, by MCS. */
  private static final double[] BITS = {0.5, 1, 1.5, 2, 3, 4, 4.5, 5, 6, 20 / 3.0, 7.5, 25 / 3.0};

  /** Data subcarriers by radiotap's HE bandwidth: 20 to 160 MHz, then the resource units. */
  private static final int[] HE_TONES = {234, 468, 980, 1960, 24, 48, 102, 234, 468, 980, 1960};

  private static final int SERVICE_AND_TAIL_BITS = 22;
  private static final int FCS_BYTES = 4;
  private static final int DELIMITER_BYTES = 4;

  private record Phy(
      double preambleMicros, double symbolMicros, double bitsPerSymbol, int extraBits) {}

  private @Nullable Integer aggregate;

  /**
   * The microseconds that the next frame adds; empty if the header gives no rate. The frames of an
   * A-MPDU share one preamble, and a frame that this radio sent counts once per attempt.
   *
   * @param length the whole length, radiotap header included
   */
  public OptionalDouble micros(Radiotap header, int length) {
    Phy phy = phy(header);
    if (phy == null) {
      return OptionalDouble.empty();
    }
    long bytes = length - header.length() + (header.flag(Radiotap.FLAG_HAS_FCS) ? 0L : FCS_BYTES);
    if (header.has(Radiotap.AMPDU)) {
      Integer reference = header.u16(Radiotap.AMPDU, 0) | header.u16(Radiotap.AMPDU, 2) << 16;
      double preamble = reference.equals(aggregate) ? 0 : phy.preambleMicros();
      aggregate = reference;
      long padded = (bytes + DELIMITER_BYTES + 3) & ~3;
      return OptionalDouble.of(preamble + 8 * padded / phy.bitsPerSymbol() * phy.symbolMicros());
    }
    double symbols = Math.ceil((8 * bytes + phy.extraBits()) / phy.bitsPerSymbol());
    int attempts = 1 + header.u8(Radiotap.DATA_RETRIES, 0);
    return OptionalDouble.of(attempts * (phy.preambleMicros() + symbols * phy.symbolMicros()));
  }

  private static @Nullable Phy phy(Radiotap header) {
    if (header.has(Radiotap.HE)) {
      return he(header);
    }
    if (header.has(Radiotap.VHT)) {
      return vht(header);
    }
    return header.has(Radiotap.MCS) ? ht(header) : legacy(header);
  }

  private static @Nullable Phy legacy(Radiotap header) {
    int halfMbits = header.u8(Radiotap.RATE, 0);
    int channelFlags = header.u16(Radiotap.CHANNEL, 2);
    // On 10 and 5 MHz channels the clock runs at half and quarter speed.
    int slowdown = (channelFlags & 0x4000) != 0 ? 2 : (channelFlags & 0x8000) != 0 ? 4 : 1;
    if (halfMbits == 0) {
      return null;
    }
    if (slowdown == 1 && (halfMbits == 2 || halfMbits == 4 || halfMbits == 11 || halfMbits == 22)) {
      boolean brief = halfMbits > 2 && header.flag(Radiotap.FLAG_SHORT_PREAMBLE);
      return new Phy(brief ? 96 : 192, 1, halfMbits / 2.0, 0);
    }
    return new Phy(20 * slowdown, 4 * slowdown, 2.0 * halfMbits * slowdown, SERVICE_AND_TAIL_BITS);
  }

  private static @Nullable Phy ht(Radiotap header) {
    int known = header.u8(Radiotap.MCS, 0);
    int flags = header.u8(Radiotap.MCS, 1);
    int mcs = header.u8(Radiotap.MCS, 2);
    if ((known & 2) == 0 || mcs > 31) {
      return null;
    }
    int tones = (known & 1) != 0 && (flags & 3) == 1 ? 108 : 52;
    return ofdm(32, (known & flags & 4) != 0 ? 3.6 : 4, tones, mcs % 8, mcs / 8 + 1);
  }

  private static @Nullable Phy vht(Radiotap header) {
    int width = header.u8(Radiotap.VHT, 3);
    int tones =
        switch (width) {
          case 1, 5, 6, 14, 15, 16, 17 -> 108;
          case 4, 12, 13 -> 234;
          case 11 -> 468;
          default -> 52;
        };
    int user = header.u8(Radiotap.VHT, 4);
    boolean shortGuard = (header.u8(Radiotap.VHT, 2) & 4) != 0;
    return ofdm(36, shortGuard ? 3.6 : 4, tones, user >> 4, user & 15);
  }

  private static @Nullable Phy he(Radiotap header) {
    int coding = header.u16(Radiotap.HE, 4);
    int layout = header.u16(Radiotap.HE, 8);
    if ((header.u16(Radiotap.HE, 0) & 0x20) == 0 || (layout & 15) >= HE_TONES.length) {
      return null;
    }
    boolean dualCarrier = (coding & 0x1000) != 0;
    boolean spaceTimeCoded = (coding & 0x8000) != 0;
    int streams = Math.max(1, (header.u16(Radiotap.HE, 10) & 15) / (spaceTimeCoded ? 2 : 1));
    int tones = HE_TONES[layout & 15] / (dualCarrier ? 2 : 1);
    double guardMicros = 0.8 * (1 << (layout >> 4 & 3));
    return ofdm(36 + 4 * streams, 12.8 + guardMicros, tones, coding >> 8 & 15, streams);
  }

  /** The preamble grows by a training field per stream, in pairs beyond the first. */
  private static @Nullable Phy ofdm(
      int preambleMicros, double symbolMicros, int tones, int mcs, int streams) {
    if (mcs >= BITS.length || streams == 0) {
      return null;
    }
    int training = streams == 1 ? 1 : (streams + 1) & ~1;
    return new Phy(
        preambleMicros + 4 * training,
        symbolMicros,
        tones * BITS[mcs] * streams,
        SERVICE_AND_TAIL_BITS);
  }
}
