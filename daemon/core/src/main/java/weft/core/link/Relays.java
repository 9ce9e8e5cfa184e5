package weft.core.link;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.net.Address;
import weft.core.wire.Hello;

/** Chooses the neighbours that relay this node's floods (RFC 3626, 8.3, with more coverage). */
final class Relays {
  private Relays() {}

  /**
   * A symmetric neighbour.
   *
   * @param addresses all that it is known by
   * @param clean whether some link to it loses little; one without is covered like a two-hop node
   */
  record Candidate(
      Address id, Set<Address> addresses, int willingness, boolean clean, Set<Address> reaches) {}

  static Set<Address> choose(Collection<Candidate> neighbors, Set<Address> own, int coverage) {
    Set<Address> direct = new HashSet<>(own);
    neighbors.stream()
        .filter(Candidate::clean)
        .forEach(neighbor -> direct.addAll(neighbor.addresses()));
    List<Candidate> ranked = new ArrayList<>(neighbors);
    ranked.removeIf(neighbor -> neighbor.willingness() == Hello.WILL_NEVER);
    ranked.sort(
        Comparator.comparing((Candidate neighbor) -> !neighbor.clean())
            .thenComparingInt(neighbor -> -neighbor.willingness())
            .thenComparingInt(neighbor -> -neighbor.reaches().size())
            .thenComparing(Candidate::id));
    Map<Address, Integer> covered = new HashMap<>();
    Set<Address> relays = new HashSet<>();
    for (Candidate neighbor : ranked) {
      boolean needed = neighbor.willingness() >= Hello.WILL_ALWAYS;
      for (Address target : neighbor.reaches()) {
        needed |= !direct.contains(target) && covered.getOrDefault(target, 0) < coverage;
      }
      if (needed) {
        relays.add(neighbor.id());
        neighbor.reaches().forEach(target -> covered.merge(target, 1, Integer::sum));
      }
    }
    return relays;
  }
}
