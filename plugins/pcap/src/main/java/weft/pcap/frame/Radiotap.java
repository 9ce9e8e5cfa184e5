package weft.pcap.frame;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.OptionalInt;
import weft.core.net.Bytes;

/** The header that a monitor interface puts before each frame, as radiotap.org defines it. */
public final class Radiotap {
  static final int FLAGS = 1;
  static final int RATE = 2;
  static final int CHANNEL = 3;
  static final int DATA_RETRIES = 17;
  static final int MCS = 19;
  static final int AMPDU = 20;
  static final int VHT = 21;
  static final int HE = 23;

  static final int FLAG_SHORT_PREAMBLE = 0x02;
  static final int FLAG_HAS_FCS = 0x10;
  static final int FLAG_PADDED = 0x20;
  static final int FLAG_BAD_FCS = 0x40;

  private static final int NOISE = 6;
  private static final int[] SIZES = {
    8, 1, 1, 4, 2, 1, 1, 2, 2, 2, 1, 1, 1, 1, 2, 2, 1, 1, 8, 3, 8, 12, 12, 12
  };
  private static final int[] ALIGNS = {
    8, 1, 1, 2, 2, 1, 1, 2, 2, 2, 1, 1, 1, 1, 2, 2, 1, 1, 4, 1, 4, 2, 8, 2
  };

  private final ByteBuffer bytes;
  private final int[] offsets;

  private Radiotap(ByteBuffer bytes, int[] offsets) {
    this.bytes = bytes;
    this.offsets = offsets;
  }

  /** The header at the start of a frame; empty if it is damaged or cut short. */
  public static Optional<Radiotap> of(Bytes frame) {
    ByteBuffer bytes = frame.buffer().order(ByteOrder.LITTLE_ENDIAN);
    int length = frame.length() < 8 ? 0 : bytes.getShort(2) & 0xFFFF;
    if (length < 8 || length > frame.length() || frame.at(0) != 0) {
      return Optional.empty();
    }
    // Further bitmaps describe single antennas; their fields follow those of the first.
    int at = 8;
    while (at <= length && bytes.getInt(at - 4) < 0) {
      at += 4;
    }
    int[] offsets = new int[SIZES.length];
    for (int field = 0; field < SIZES.length; field++) {
      if ((bytes.getInt(4) >> field & 1) != 0) {
        offsets[field] = (at + ALIGNS[field] - 1) & -ALIGNS[field];
        at = offsets[field] + SIZES[field];
      }
    }
    return at > length ? Optional.empty() : Optional.of(new Radiotap(bytes.limit(length), offsets));
  }

  /** Where the 802.11 frame starts. */
  public int length() {
    return bytes.limit();
  }

  /** The control channel's frequency; 0 if it is not given. */
  public int frequencyMhz() {
    return u16(CHANNEL, 0);
  }

  public OptionalInt noiseDbm() {
    int dbm = (byte) u8(NOISE, 0);
    return dbm > -127 && dbm < -20 ? OptionalInt.of(dbm) : OptionalInt.empty();
  }

  boolean has(int field) {
    return offsets[field] != 0;
  }

  boolean flag(int mask) {
    return (u8(FLAGS, 0) & mask) != 0;
  }

  /** A byte of a field; 0 if the field is absent. */
  int u8(int field, int offset) {
    return has(field) ? bytes.get(offsets[field] + offset) & 0xFF : 0;
  }

  int u16(int field, int offset) {
    return u8(field, offset) | u8(field, offset + 1) << 8;
  }
}
