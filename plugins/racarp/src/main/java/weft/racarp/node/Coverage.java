package weft.racarp.node;

import java.util.ArrayList;
import java.util.List;
import weft.core.net.Address;
import weft.core.net.Prefix;

/** The addresses that start a search, and which announcements may answer for them. */
public final class Coverage {
  private static final int DEFAULT_LENGTH = 16;

  private final List<Prefix> prefixes;
  private final Address self;

  Coverage(RacarpSettings settings, Address self) {
    this.self = self;
    this.prefixes = new ArrayList<>(settings.prefixes());
    if (prefixes.isEmpty()) {
      prefixes.add(new Prefix(self, DEFAULT_LENGTH));
    }
    if (settings.gateways() && !prefixes.contains(Prefix.all(false))) {
      prefixes.add(Prefix.all(false));
    }
  }

  public List<Prefix> prefixes() {
    return prefixes;
  }

  /**
   * The shortest prefix that can serve an address. A shorter one would lose to the covering route,
   * and one for the whole range of the nodes would hide them all.
   */
  public int shortestLength(Address address) {
    int shortest = 0;
    for (Prefix prefix : prefixes) {
      if (prefix.contains(address)) {
        shortest = Math.max(shortest, prefix.length() + (holds(prefix, self) ? 1 : 0));
      }
    }
    return shortest;
  }

  private static boolean holds(Prefix range, Address address) {
    return range.length() > 0 && range.length() < 32 && range.contains(address);
  }
}
