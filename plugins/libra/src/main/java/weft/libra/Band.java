package weft.libra;

import weft.core.net.Channel;

/** The spectrum that an interface occupies, from {@code low} to {@code high} half megahertz. */
record Band(int low, int high) {
  /** That of a wire or a tunnel, which overlaps nothing, not even itself. */
  static final Band NONE = new Band(Integer.MAX_VALUE, Integer.MAX_VALUE);

  private static final int BELOW_ALL_CHANNELS = -100_000;

  static Band of(Channel channel) {
    int center = 2 * channel.centerMhz();
    return new Band(center - channel.widthMhz(), center + channel.widthMhz());
  }

  /** Stands for a channel that nobody knows, and overlaps only that with the same number. */
  static Band unknown(int number) {
    return new Band(BELOW_ALL_CHANNELS - number - 1, BELOW_ALL_CHANNELS - number);
  }

  /** How much spectrum the two share; 0 or less if none. */
  long shared(Band other) {
    return (long) Math.min(high, other.high) - Math.max(low, other.low);
  }

  boolean overlaps(Band other) {
    return low < other.high && other.low < high;
  }
}
