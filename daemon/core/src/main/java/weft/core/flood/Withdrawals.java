package weft.core.flood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import weft.core.net.Prefix;
import weft.core.node.Memory;

/**
 * The networks, or the aliases, that OLSR nodes may still hold from this node although it no longer
 * announces them. OLSR keeps an entry that is merely left out, also across this node's restart, so
 * what has been announced is stored.
 */
final class Withdrawals {
  /**
   * The announcements that repeat a withdrawal. An echo of the old entry, which olsrd takes as new,
   * can come 2 s after the first.
   */
  static final int COPIES = 4;

  /** Past this, the state file says only that the last run's entries are unknown. */
  private static final int MOST_STORED = 1000;

  private final Memory memory;
  private final String key;

  /** All that this run has announced. It only grows, so an entry that flaps is written once. */
  private final Set<Prefix> stored = new TreeSet<>();

  private final Set<Prefix> withdrawn = new TreeSet<>();
  private List<Prefix> announced;
  private int copiesLeft;
  private boolean written;

  Withdrawals(Memory memory, String key) {
    this.memory = memory;
    this.key = key;
    try {
      announced =
          Arrays.stream(memory.get(key).orElse("unknown").split(" ", -1))
              .filter(word -> !word.isEmpty())
              .map(Prefix::parse)
              .filter(prefix -> !prefix.v6())
              .toList();
    } catch (IllegalArgumentException unknown) {
      announced = List.of();
      copiesLeft = COPIES;
    }
  }

  /** Takes the entries of an announcement, and returns how often, from now, it has to withdraw. */
  int announce(List<Prefix> entries) {
    if (copiesLeft == 0) {
      withdrawn.clear();
    }
    Set<Prefix> gone = new TreeSet<>(announced);
    entries.forEach(gone::remove);
    entries.forEach(withdrawn::remove);
    withdrawn.addAll(gone);
    announced = entries;
    int copies = gone.isEmpty() ? copiesLeft : COPIES;
    copiesLeft = Math.max(0, copies - 1);
    if (stored.size() <= MOST_STORED && (stored.addAll(entries) || !written)) {
      memory.put(
          key,
          stored.size() > MOST_STORED
              ? null
              : stored.stream().map(Prefix::toString).collect(Collectors.joining(" ")));
    }
    written = true;
    return copies;
  }

  /** The entries to withdraw, as far as they are known. */
  List<Prefix> entries() {
    return new ArrayList<>(withdrawn);
  }
}
