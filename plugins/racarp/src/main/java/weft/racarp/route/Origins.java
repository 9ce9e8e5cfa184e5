package weft.racarp.route;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.racarp.node.Node;

/**
 * This node's own prefixes, each with a sequence number. The announcers of one prefix, such as two
 * gateways, act as one destination: each adopts the numbers that requests carry.
 *
 * <p>A number above all that were used is stored in advance, and the next run starts from it.
 */
public final class Origins {
  static final int BLOCK = 4096;

  private static final String STORED = "sequence";

  private final Node node;
  private final Map<Prefix, Integer> sequences = new TreeMap<>();
  private final Networks networks;
  private final int first;
  private int ceiling;

  public Origins(Node node) {
    this.node = node;
    this.networks = new Networks(node);
    String stored = node.host().stored(STORED).orElse("").strip();
    this.first = stored.matches("[0-9]{1,10}") ? (int) Long.parseLong(stored) : 0;
    this.ceiling = first;
  }

  /** Takes the router's present prefixes, and hands those that it gave up to the table. */
  public void refresh(RouteTable table) {
    Set<Prefix> present = new HashSet<>();
    for (Scope scope : node.host().ownScopes()) {
      if (!scope.v6()) {
        present.add(scope.destination());
      }
    }
    present.add(Prefix.host(node.self()));
    for (Prefix prefix : new ArrayList<>(sequences.keySet())) {
      if (!present.contains(prefix)) {
        table.withdraw(prefix, sequence(prefix) + 1);
        sequences.remove(prefix);
      }
    }
    for (Prefix prefix : present) {
      if (!sequences.containsKey(prefix)) {
        Route learned = table.remove(prefix);
        set(prefix, learned == null ? first : Sequences.newest(first, learned.sequence()));
      }
    }
  }

  Networks networks() {
    return networks;
  }

  public boolean owns(Prefix prefix) {
    return sequences.containsKey(prefix);
  }

  /** The longest own prefix that holds an address, if it is at least that long. */
  public @Nullable Prefix match(Address address, int shortestLength) {
    return match(address, shortestLength, 32);
  }

  /** The longest own prefix that holds an address, among those of some lengths. */
  public @Nullable Prefix match(Address address, int shortestLength, int longestLength) {
    for (int length = longestLength; length >= shortestLength; length--) {
      Prefix prefix = new Prefix(address, length);
      if (owns(prefix)) {
        return prefix;
      }
    }
    return null;
  }

  /** Each own prefix with its sequence number. */
  public Map<Prefix, Integer> all() {
    return Collections.unmodifiableMap(sequences);
  }

  public int sequence(Prefix prefix) {
    return sequences.getOrDefault(prefix, first);
  }

  /** RFC 3561, section 6.1: a reply is at least as new as the request asks. */
  public void raise(Prefix prefix, int wanted) {
    set(prefix, Sequences.newest(sequence(prefix), wanted));
  }

  public void increment(Prefix prefix) {
    set(prefix, sequence(prefix) + 1);
  }

  public Advert advertise(Prefix prefix, boolean fresh) {
    return new Advert(
        prefix,
        sequence(prefix),
        0,
        0,
        Address.ANY,
        node.self(),
        List.of(),
        fresh,
        false,
        node.lifetimeNanos());
  }

  private void set(Prefix prefix, int sequence) {
    sequences.put(prefix, sequence);
    networks.remember(prefix, sequence, node.self());
    if (Sequences.newer(sequence + BLOCK / 2, ceiling)) {
      ceiling = sequence + BLOCK;
      node.host().store(STORED, Integer.toUnsignedString(ceiling));
    }
  }
}
