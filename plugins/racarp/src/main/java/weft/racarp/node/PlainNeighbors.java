package weft.racarp.node;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.time.Nanos;

/**
 * The neighbours that speak only RFC 3561, whose links nothing else watches. One is lost when its
 * hellos stop (section 6.9), or when it leaves probes unanswered (section 6.10). In the second case
 * the link may work one way only, so nothing but an answer brings it back (section 6.8).
 */
public final class PlainNeighbors {
  /** HELLO_INTERVAL. */
  public static final long HELLO_INTERVAL = Nanos.SECOND;

  /** ALLOWED_HELLO_LOSS × HELLO_INTERVAL. */
  public static final long HELLO_VALIDITY = 2 * HELLO_INTERVAL;

  /** The wait for the answer to a probe. */
  public static final long PROBE_WAIT = 250 * Nanos.MILLISECOND;

  /** As many as fit between one hello that is due and the loss of the link. */
  private static final long PROBES = (HELLO_VALIDITY - HELLO_INTERVAL) / PROBE_WAIT;

  private static final long DELETE_PERIOD = 15 * Nanos.SECOND;
  private static final int MAX_NEIGHBORS = 1000;

  private static final class Neighbor {
    long heardAt;
    long answeredAt = Nanos.LONG_AGO;
    long probedAt = Nanos.LONG_AGO;

    /** 0 while it sends no hellos. */
    long helloValidity;

    int unanswered;
    boolean doubted;
    boolean blacklisted;
    boolean knownLost;

    boolean silent(long now) {
      return helloValidity > 0 && now - heardAt >= helloValidity;
    }
  }

  private final Node node;
  private final Map<NextHop, Neighbor> neighbors = new LinkedHashMap<>();

  PlainNeighbors(Node node) {
    this.node = node;
  }

  public boolean any() {
    return !neighbors.isEmpty();
  }

  public boolean anyOn(String interfaceName) {
    return neighbors.keySet().stream().anyMatch(hop -> hop.interfaceName().equals(interfaceName));
  }

  boolean lost(NextHop hop) {
    Neighbor neighbor = neighbors.get(hop);
    return neighbor != null && (neighbor.blacklisted || neighbor.silent(node.now()));
  }

  /** Any message counts as a hello, which a node leaves out while it has other things to say. */
  public void heard(NextHop hop) {
    Neighbor neighbor = entry(hop);
    if (neighbor != null) {
      neighbor.helloValidity = neighbor.silent(node.now()) ? 0 : neighbor.helloValidity;
      neighbor.heardAt = node.now();
      neighbor.doubted |= neighbor.blacklisted;
    }
  }

  public void hello(NextHop hop, long validityNanos) {
    Neighbor neighbor = entry(hop);
    if (neighbor != null) {
      neighbor.helloValidity = Math.max(HELLO_INTERVAL, validityNanos);
    }
  }

  /** It has shown that it hears this node. */
  public void answered(NextHop hop) {
    Neighbor neighbor = entry(hop);
    if (neighbor != null) {
      neighbor.answeredAt = node.now();
      neighbor.unanswered = 0;
      neighbor.doubted = false;
      neighbor.blacklisted = false;
    }
  }

  /** It was sent a reply, which is of no use unless it hears this node. */
  void repliedTo(NextHop hop) {
    Neighbor neighbor = entry(hop);
    if (neighbor != null) {
      neighbor.doubted |= node.now() - neighbor.answeredAt >= HELLO_INTERVAL;
    }
  }

  /** Those to probe now, given the next hops that carry traffic. They count as probed. */
  public List<NextHop> takeDue(Set<NextHop> active) {
    long now = node.now();
    neighbors.values().removeIf(neighbor -> now - neighbor.heardAt >= DELETE_PERIOD);
    active.forEach(this::entry);
    List<NextHop> due = new ArrayList<>();
    neighbors.forEach(
        (hop, neighbor) -> {
          neighbor.doubted |= active.contains(hop) && now - neighbor.answeredAt >= HELLO_INTERVAL;
          if (!neighbor.doubted || now - neighbor.probedAt < PROBE_WAIT) {
            return;
          }
          if (neighbor.unanswered < PROBES) {
            neighbor.unanswered++;
            neighbor.probedAt = now;
            due.add(hop);
          } else {
            neighbor.unanswered = 0;
            neighbor.doubted = false;
            neighbor.blacklisted = true;
          }
        });
    return due;
  }

  /** Those lost since the last call. */
  public List<NextHop> takeLost() {
    List<NextHop> lost = new ArrayList<>();
    neighbors.forEach(
        (hop, neighbor) -> {
          if (lost(hop) && !neighbor.knownLost) {
            lost.add(hop);
          }
          neighbor.knownLost = lost(hop);
        });
    return lost;
  }

  /** Link sensing has found a Weft node there. */
  void forget(Set<NextHop> hops) {
    neighbors.keySet().removeAll(hops);
  }

  private @Nullable Neighbor entry(NextHop hop) {
    Neighbor neighbor = neighbors.get(hop);
    if (neighbor == null && neighbors.size() < MAX_NEIGHBORS) {
      neighbor = new Neighbor();
      neighbor.heardAt = node.now();
      neighbors.put(hop, neighbor);
    }
    return neighbor;
  }
}
