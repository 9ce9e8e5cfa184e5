package weft.core.flood;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.net.Radio;
import weft.core.wire.Advert;

/** The kinds of change to an advertisement, the most pressing first. */
enum News {
  /** A link is lost. This has no budget, since packets are lost until all nodes know. */
  LOSS(1, Double.POSITIVE_INFINITY),
  /** An interface, a prefix or the mode has changed. */
  PREFIXES(3, 6),
  /**
   * A link has come, or has proved much faster than was known. Rate control starts from its lowest
   * rate, so a link's first figure is often far too low.
   */
  LINKS(3, 4),
  MODE_DATA(2, 3),
  /** A measurement has moved. */
  DRIFT(1, 0.5);

  /** The largest step between two 802.11 rates. */
  private static final double RATE_STEP = 1.5;

  /** How many floods a node may send in a row, however busy the mesh is. */
  final int burst;

  /** Floods a second, in the whole mesh. */
  final double budget;

  News(int burst, double budget) {
    this.burst = burst;
    this.budget = budget;
  }

  /** The most pressing of the differences between two advertisements of one node. */
  static News between(Advert before, Advert after) {
    if (before.foreign()) {
      return LINKS;
    } else if (after.lacksALinkOf(before)) {
      return LOSS;
    } else if (!identity(before).equals(identity(after))) {
      return PREFIXES;
    } else if (after.links().size() > before.links().size() || spedUp(before, after)) {
      return LINKS;
    }
    return before.modeData().equals(after.modeData()) ? DRIFT : MODE_DATA;
  }

  /** Both have the same links, in the same order. */
  private static boolean spedUp(Advert before, Advert after) {
    for (int i = 0; i < after.links().size(); i++) {
      long was = before.links().get(i).metrics().rateBps();
      if (after.links().get(i).metrics().rateBps() > RATE_STEP * was) {
        return true;
      }
    }
    return false;
  }

  /** All but the links, the measurements and the mode's data. */
  private static List<@Nullable Object> identity(Advert advert) {
    List<Radio> radios = advert.radios().stream().map(radio -> radio.withBusyPercent(0)).toList();
    return Arrays.asList(
        advert.mode(),
        advert.digest(),
        advert.name(),
        advert.layout(),
        advert.aliases(),
        advert.prefixes(),
        radios);
  }
}
