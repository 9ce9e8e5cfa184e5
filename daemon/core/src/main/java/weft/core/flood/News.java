package weft.core.flood;

import java.util.List;
import weft.core.wire.Advert;

/** The kinds of change to an advertisement, the most pressing first. */
enum News {
  /** The last link to a neighbour is lost, so packets may loop until all nodes know. */
  LOSS(6, 3, 1, 6),
  /** An interface or a prefix has changed, or one of several links in use is lost. */
  PREFIXES(6, 3, 1, 6),
  /** A link has come, or a spare one has gone. */
  LINKS(4, 3, 1, 4),
  MODE_DATA(6, 2, 1, 3),
  /** A measurement has moved. */
  DRIFT(1, 1, 10, 0.5);

  /** How many floods a node may send at once, in a quiet mesh and in one that uses its budget. */
  final int quietBurst;

  final int strainedBurst;

  /** A factor on the node's own pause between floods. */
  final int pauseFactor;

  /** Floods a second, in the whole mesh. */
  final double budget;

  News(int quietBurst, int strainedBurst, int pauseFactor, double budget) {
    this.quietBurst = quietBurst;
    this.strainedBurst = strainedBurst;
    this.pauseFactor = pauseFactor;
    this.budget = budget;
  }

  /** The most pressing of the differences between two advertisements of one node. */
  static News between(Advert before, Advert after) {
    if (before.foreign()) {
      return LINKS;
    } else if (losesANeighbor(before, after)) {
      return LOSS;
    } else if (after.lacksALinkOf(before) || !names(before).equals(names(after))) {
      return PREFIXES;
    } else if (before.lacksALinkOf(after)) {
      return LINKS;
    }
    return before.modeData().equals(after.modeData()) ? DRIFT : MODE_DATA;
  }

  static boolean losesANeighbor(Advert before, Advert after) {
    return after.lacksALinkOf(before)
        && !before.links().stream().allMatch(link -> after.linksTo(link.neighbor()));
  }

  private static List<Object> names(Advert advert) {
    return List.of(advert.mode(), advert.aliases(), advert.prefixes(), advert.radios().size());
  }
}
