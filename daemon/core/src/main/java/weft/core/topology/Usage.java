package weft.core.topology;

import weft.core.wire.Advert;

/** Amounts of the things that the topology database bounds. */
record Usage(int prefixes, int links, int bytes) {
  static Usage of(Advert advert, int bytes) {
    return new Usage(
        advert.aliases().size() + advert.prefixes().size(), advert.links().size(), bytes);
  }

  Usage plus(Usage other) {
    return new Usage(prefixes + other.prefixes, links + other.links, bytes + other.bytes);
  }

  Usage minus(Usage other) {
    return new Usage(prefixes - other.prefixes, links - other.links, bytes - other.bytes);
  }
}
