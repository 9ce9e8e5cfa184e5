package weft.racarp.node;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.core.net.Address;
import weft.core.net.Prefix;

/**
 * The addresses under which plain neighbours know this node's routes to networks. A reply cannot
 * express a default route, and some nodes ignore its prefix size. They keep a route to the one
 * address that they asked for, and only an error that names it ends that route.
 */
public final class PlainNames {
  private static final int MAX_NAMES = 4096;

  private record Told(Prefix prefix, int sequence) {}

  private final Map<Address, Told> names = new LinkedHashMap<>();

  PlainNames() {}

  void told(Address name, Prefix prefix, int sequence) {
    names.remove(name);
    if (names.size() >= MAX_NAMES) {
      names.remove(names.keySet().iterator().next());
    }
    names.put(name, new Told(prefix, sequence));
  }

  /** Whether a route to a host is this node's own word about a network, come back. */
  public boolean echoes(Prefix host, int sequence) {
    Told told = host.length() == 32 ? names.get(host.network()) : null;
    return told != null && told.sequence() == sequence;
  }

  /** Gives and forgets the names of a route. */
  public List<Address> take(Prefix prefix) {
    List<Address> taken = new ArrayList<>();
    names.forEach(
        (name, told) -> {
          if (told.prefix().equals(prefix)) {
            taken.add(name);
          }
        });
    taken.forEach(names::remove);
    return taken;
  }

  /** No plain neighbour is left. */
  public void clear() {
    names.clear();
  }
}
