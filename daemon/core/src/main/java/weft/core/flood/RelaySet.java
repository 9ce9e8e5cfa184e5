package weft.core.flood;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import weft.core.link.Link;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Hello;

/** Keeps this node's relays (RFC 3626, 4.3.3) up to date, and has hellos tell of each change. */
public final class RelaySet {
  private final Node node;
  private final Neighborhood neighborhood;
  private final Timer timer;
  private Set<Address> relays = Set.of();
  private Map<Address, Hello.Role> roles = Map.of();
  private long chosenAt = Nanos.LONG_AGO;

  public RelaySet(Node node, Neighborhood neighborhood) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.timer = node.scheduler().timer(this::choose);
  }

  /** Each symmetric neighbour, and whether it is a relay. */
  public Map<Address, Hello.Role> roles() {
    if (timer.pending()) {
      choose();
    }
    return roles;
  }

  /** Choosing sooner than a hello may tell of it would only cost processor time. */
  public void outdate() {
    timer.by(Math.max(node.now(), neighborhood.helloAllowedAt(chosenAt)));
  }

  private void choose() {
    timer.cancel();
    chosenAt = node.now();
    Map<Address, List<Link>> byNeighbor =
        neighborhood.links().stream()
            .filter(Link::symmetric)
            .collect(Collectors.groupingBy(Link::neighbor));
    Set<Address> own = new HashSet<>(Set.of(node.id()));
    neighborhood.interfaces().forEach(local -> own.add(local.address()));
    relays = Relays.choose(byNeighbor.values(), own, node.settings().olsr().mprCoverage(), relays);
    Map<Address, Hello.Role> chosen = new HashMap<>();
    for (Address id : byNeighbor.keySet()) {
      chosen.put(id, relays.contains(id) ? Hello.Role.RELAY : Hello.Role.NEIGHBOR);
    }
    if (!chosen.equals(roles)) {
      roles = chosen;
      neighborhood.triggerHello();
    }
  }
}
