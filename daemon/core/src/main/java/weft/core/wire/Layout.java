package weft.core.wire;

import java.util.Locale;

/** The two ways in which olsrd fills the four-byte link quality field. */
public enum Layout {
  /** LQ, NLQ, 0, 0; also etx_float and etx_fpm. */
  ETX_FF,
  /** 0, 0, LQ, NLQ, where 255 is kept for wires and every other value is one too low. */
  ETX_FFETH;

  /** The layout's name in olsrd's configuration. */
  public String olsrdName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The byte for a delivery share of 0 to 255. */
  public int encode(int share, boolean wired) {
    if (this == ETX_FF) {
      return share;
    }
    return wired && share > 242 ? 255 : Math.max(0, share - 1);
  }

  /** The delivery share that a byte stands for. */
  public int decode(int value) {
    return this == ETX_FFETH && value > 0 && value < 255 ? value + 1 : value;
  }
}
