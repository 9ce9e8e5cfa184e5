package weft.linux.route;

import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import weft.core.net.Prefix;
import weft.core.net.Scope;

/** The networks of a table, host routes aside, with one lookup for each prefix length in use. */
final class Coverage {
  private final Set<Prefix> networks = new HashSet<>();
  private final BitSet lengths = new BitSet();

  Coverage(Collection<Scope> scopes) {
    for (Scope scope : scopes) {
      Prefix network = scope.destination();
      if (network.length() < network.network().bitLength()) {
        networks.add(network);
        lengths.set(network.length());
      }
    }
  }

  boolean isEmpty() {
    return networks.isEmpty();
  }

  boolean covers(Prefix prefix) {
    for (int length = lengths.nextSetBit(0);
        length >= 0 && length <= prefix.length();
        length = lengths.nextSetBit(length + 1)) {
      if (networks.contains(new Prefix(prefix.network(), length))) {
        return true;
      }
    }
    return false;
  }
}
