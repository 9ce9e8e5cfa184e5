package weft.status.olsrd;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** What can be asked for, in the order in which olsrd answers. */
enum Table {
  NEIGHBORS("neighbors"),
  LINKS("links"),
  ROUTES("routes"),
  HNA("hna"),
  MID("mid"),
  TOPOLOGY("topology"),
  GATEWAYS("gateways"),
  INTERFACES("interfaces"),
  TWO_HOP("2hop"),
  VERSION("version");

  private static final int SHORTEST_WORD = 3;

  final String word;

  Table(String word) {
    this.word = word;
  }

  /** The tables of a request such as "/links/rou". As in olsrd, unknown words are passed over. */
  static Set<Table> askedBy(String path) {
    if (path.replace("/", "").isEmpty()) {
      return EnumSet.range(NEIGHBORS, GATEWAYS);
    }
    Set<Table> asked = EnumSet.noneOf(Table.class);
    for (String word : path.toLowerCase(Locale.ROOT).split("/", -1)) {
      switch (word) {
        case "all" -> asked.addAll(EnumSet.allOf(Table.class));
        case "runtime" -> asked.addAll(EnumSet.range(NEIGHBORS, TWO_HOP));
        case "startup" -> asked.add(VERSION);
        case "neighbours" -> asked.addAll(EnumSet.of(NEIGHBORS, LINKS));
        default ->
            Stream.of(values())
                .filter(table -> word.length() >= SHORTEST_WORD && table.word.startsWith(word))
                .forEach(asked::add);
      }
    }
    return asked;
  }
}
