package weft.core.link;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.net.Address;
import weft.core.wire.Advert;
import weft.core.wire.Hello;

/** Chooses the neighbours that relay this node's floods (RFC 3626, 8.3, with more coverage). */
final class Relays {
  private static final double CLEAN_LOSS = 0.25;

  /** A relay keeps its place against one that is only a little better. */
  private static final double LOYALTY = 1.5;

  private static final Comparator<Offer> MERIT =
      Comparator.comparingInt((Offer offer) -> offer.neighbor().willingness())
          .thenComparingDouble(offer -> offer.weight() * offer.targets().cardinality())
          .thenComparing(offer -> offer.neighbor().id(), Comparator.reverseOrder());

  private Relays() {}

  /**
   * A symmetric neighbour.
   *
   * @param addresses all that it is known by
   * @param clean whether some link to it loses little; one without is covered like a two-hop node
   * @param delivery the share of this node's packets that reach it
   */
  record Candidate(
      Address id,
      Set<Address> addresses,
      int willingness,
      boolean clean,
      double delivery,
      Set<Address> reaches) {}

  /** The neighbour at the end of one or more symmetric links. */
  static Candidate candidate(Address id, List<Link> parallel) {
    Set<Address> addresses = new HashSet<>(Set.of(id));
    Set<Address> reaches = new HashSet<>();
    boolean clean = false;
    int delivery = 1;
    for (Link link : parallel) {
      addresses.add(link.address());
      reaches.addAll(link.greetings().twoHop());
      clean |= clean(link);
      Advert.Link told = link.advertised();
      delivery = Math.max(delivery, told == null ? 0 : told.metrics().nlq());
    }
    int willingness = parallel.get(0).greetings().willingness();
    return new Candidate(id, addresses, willingness, clean, delivery / 255.0, reaches);
  }

  private static boolean clean(Link link) {
    Advert.Link told = link.advertised();
    return told != null
        && told.metrics().lq() * told.metrics().nlq() > (1 - CLEAN_LOSS) * 255 * 255;
  }

  /** A willing neighbour, and the numbers of the targets that it would still help to cover. */
  private record Offer(Candidate neighbor, double weight, BitSet targets) {}

  /** Takes the neighbour that covers the most, again and again, until none adds anything. */
  static Set<Address> choose(
      Collection<Candidate> neighbors, Set<Address> own, int coverage, Set<Address> former) {
    Set<Address> direct = new HashSet<>(own);
    neighbors.stream()
        .filter(Candidate::clean)
        .forEach(neighbor -> direct.addAll(neighbor.addresses()));
    Map<Address, Integer> numbers = new HashMap<>();
    List<Offer> offers = new ArrayList<>();
    for (Candidate neighbor : neighbors) {
      if (neighbor.willingness() != Hello.WILL_NEVER) {
        BitSet targets = new BitSet();
        for (Address target : neighbor.reaches()) {
          if (!direct.contains(target)) {
            targets.set(numbers.computeIfAbsent(target, absent -> numbers.size()));
          }
        }
        double loyalty = former.contains(neighbor.id()) ? LOYALTY : 1;
        offers.add(
            new Offer(neighbor, loyalty * neighbor.delivery() * neighbor.delivery(), targets));
      }
    }
    int[] covered = new int[numbers.size()];
    BitSet done = new BitSet();
    Set<Address> relays = new HashSet<>();
    offers.removeIf(Relays::useless);
    while (!offers.isEmpty()) {
      Offer best = Collections.max(offers, MERIT);
      relays.add(best.neighbor().id());
      best.targets().stream().forEach(target -> done.set(target, ++covered[target] >= coverage));
      offers.forEach(offer -> offer.targets().andNot(done));
      offers.removeIf(offer -> relays.contains(offer.neighbor().id()) || useless(offer));
    }
    return relays;
  }

  private static boolean useless(Offer offer) {
    return offer.targets().isEmpty() && offer.neighbor().willingness() < Hello.WILL_ALWAYS;
  }
}
