package weft.core.topology;

import weft.core.net.Radio;
import weft.core.wire.Advert;

/**
 * Amounts of the things that the topology database bounds or counts.
 *
 * @param older the nodes with links that run olsrd or an earlier revision, or have a link to olsrd
 */
record Usage(int prefixes, int links, int bytes, int older) {
  Usage(int prefixes, int links, int bytes) {
    this(prefixes, links, bytes, 0);
  }

  static Usage of(Advert advert, int bytes) {
    boolean older =
        advert.links().stream()
            .anyMatch(link -> !advert.upToDate() || link.neighborRadio() == Radio.FOREIGN.id());
    return new Usage(
        advert.aliases().size() + advert.prefixes().size(),
        advert.links().size(),
        bytes,
        older ? 1 : 0);
  }

  Usage plus(Usage other) {
    return new Usage(
        prefixes + other.prefixes, links + other.links, bytes + other.bytes, older + other.older);
  }

  Usage minus(Usage other) {
    return new Usage(
        prefixes - other.prefixes, links - other.links, bytes - other.bytes, older - other.older);
  }
}
