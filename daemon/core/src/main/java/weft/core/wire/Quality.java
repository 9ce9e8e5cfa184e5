package weft.core.wire;

import weft.core.net.LinkMetrics;

/** The link quality field of a HELLO or TC entry, with its bytes as sent. */
public record Quality(Layout layout, int lq, int nlq) {
  /** olsrd uses no link with a byte under this. */
  public static final int MIN_USABLE = 25;

  public static final Quality NONE = new Quality(Layout.ETX_FF, 0, 0);

  /** Stands for every link in a message of RFC 3626, where a link either works or is not listed. */
  static final Quality RFC3626 = new Quality(Layout.RFC3626, 255, 255);

  /** Nothing names the layout, but each leaves the other's bytes zero. */
  static Quality read(WireReader in) {
    int first = in.u16();
    int second = in.u16();
    return first == 0 && second != 0
        ? new Quality(Layout.ETX_FFETH, second >> 8, second & 255)
        : new Quality(Layout.ETX_FF, first >> 8, first & 255);
  }

  void write(WireWriter out) {
    out.u32((long) (lq << 8 | nlq) << (layout == Layout.ETX_FFETH ? 0 : 16));
  }

  /** Whether the field shows its layout, which all zeros do not. */
  public boolean tellsLayout() {
    return lq != 0 || nlq != 0;
  }

  public boolean usable() {
    return lq >= MIN_USABLE && nlq >= MIN_USABLE;
  }

  /** The cost of a usable link, rounded as olsrd rounds it, in 1/1024. */
  public long cost() {
    long etx = 255L * 255 * LinkMetrics.ETX_ONE / ((long) layout.decode(lq) * layout.decode(nlq));
    return layout == Layout.ETX_FFETH && lq == 255 && nlq == 255 ? etx / 10 : etx;
  }
}
