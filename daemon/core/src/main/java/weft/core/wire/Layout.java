package weft.core.wire;

import java.util.Locale;

/** How a mesh's OLSR nodes fill the four-byte link quality field, if they have one. */
public enum Layout {
  /** LQ, NLQ, 0, 0; also etx_float and etx_fpm. */
  ETX_FF,
  /** 0, 0, LQ, NLQ, where 255 is kept for wires and every other value is one too low. */
  ETX_FFETH,
  /**
   * HELLO and TC as RFC 3626 has them, without the field: olsrd's {@code LinkQualityLevel 0}. Weft
   * nodes still tell each other their links' quality, as in {@link #ETX_FF}.
   */
  RFC3626;

  /** The layout's name in the configuration; the first two are olsrd's too. */
  public String olsrdName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The byte for a delivery share of 0 to 255. */
  public int encode(int share, boolean wired) {
    if (this != ETX_FFETH) {
      return share;
    }
    return wired && share > 242 ? 255 : Math.max(0, share - 1);
  }

  /** The delivery share that a byte stands for. */
  public int decode(int value) {
    return this == ETX_FFETH && value > 0 && value < 255 ? value + 1 : value;
  }
}
