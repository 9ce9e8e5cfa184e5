package weft.core.flood;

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
import java.util.TreeSet;
import weft.core.link.HelloState;
import weft.core.link.Link;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.core.wire.Advert;
import weft.core.wire.Hello;

/** Chooses the neighbours that relay this node's floods (RFC 3626, 8.3, with more coverage). */
final class Relays {
  /** A way that delivers this share of what the best one does counts as good. */
  private static final double GOOD = 0.75;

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
   * @param reaches its neighbours, with the share of its packets that reach each
   */
  private record Candidate(
      Address id,
      Set<Address> addresses,
      int willingness,
      boolean clean,
      double delivery,
      Map<Address, Double> reaches) {
    double deliveryTo(Address target) {
      return delivery * reaches.getOrDefault(target, 0.0);
    }
  }

  /** The neighbour at the end of one or more symmetric links. */
  private static Candidate candidate(List<Link> parallel) {
    Address id = parallel.get(0).neighbor();
    Set<Address> addresses = new HashSet<>(Set.of(id));
    Map<Address, Double> reaches = new HashMap<>();
    boolean clean = false;
    int delivery = 1;
    for (Link link : parallel) {
      addresses.add(link.address());
      HelloState said = link.helloState();
      said.twoHop().forEach(target -> reaches.merge(target, said.delivery(target), Math::max));
      Advert.Link told = link.advertised();
      clean |= told != null && GOOD * told.metrics().etx() < LinkMetrics.ETX_ONE;
      delivery = Math.max(delivery, told == null ? 0 : told.metrics().nlq());
    }
    int willingness = parallel.get(0).helloState().willingness();
    return new Candidate(id, addresses, willingness, clean, delivery / 255.0, reaches);
  }

  /** A willing neighbour, and the numbers of the targets that it would still help to cover. */
  private record Offer(Candidate neighbor, double weight, BitSet targets) {}

  /** Takes the neighbour that covers the most, again and again, until none adds anything. */
  static Set<Address> choose(
      Collection<List<Link>> linksByNeighbor, Set<Address> own, int coverage, Set<Address> former) {
    List<Candidate> neighbors = linksByNeighbor.stream().map(Relays::candidate).toList();
    Set<Address> direct = new HashSet<>(own);
    neighbors.stream()
        .filter(Candidate::clean)
        .forEach(neighbor -> direct.addAll(neighbor.addresses()));
    Map<Address, Integer> numbers = new HashMap<>();
    List<Offer> offers = new ArrayList<>();
    for (Candidate neighbor : neighbors) {
      if (neighbor.willingness() != Hello.WILL_NEVER) {
        BitSet targets = new BitSet();
        for (Address target : neighbor.reaches().keySet()) {
          if (!direct.contains(target)) {
            targets.set(numbers.computeIfAbsent(target, absent -> numbers.size()));
          }
        }
        double loyalty = former.contains(neighbor.id()) ? LOYALTY : 1;
        offers.add(
            new Offer(neighbor, loyalty * neighbor.delivery() * neighbor.delivery(), targets));
      }
    }
    List<Candidate> willing = offers.stream().map(Offer::neighbor).toList();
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
    Set<Address> beyond = new TreeSet<>(numbers.keySet());
    neighbors.forEach(neighbor -> beyond.removeAll(neighbor.addresses()));
    beyond.forEach(target -> addGoodWay(target, willing, relays));
    return relays;
  }

  /** Coverage counts lossy ways too, so each node two hops away also gets one of its best. */
  private static void addGoodWay(Address target, List<Candidate> willing, Set<Address> relays) {
    Candidate best =
        Collections.max(willing, Comparator.comparingDouble(way -> way.deliveryTo(target)));
    double enough = GOOD * best.deliveryTo(target);
    if (willing.stream()
        .noneMatch(way -> relays.contains(way.id()) && way.deliveryTo(target) >= enough)) {
      relays.add(best.id());
    }
  }

  private static boolean useless(Offer offer) {
    return offer.targets().isEmpty() && offer.neighbor().willingness() < Hello.WILL_ALWAYS;
  }
}
