package weft.core.link;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.core.net.Address;
import weft.core.wire.Hello;
import weft.core.wire.Hello.LinkState;

/** The links that one interface's hellos list (RFC 3626, 6.2). */
final class HelloEntries {
  private final Collection<Link> links;

  /** The links that have just been removed, with how many more hellos are to say so. */
  private final Map<Link, Integer> departed = new LinkedHashMap<>();

  HelloEntries(Collection<Link> links) {
    this.links = links;
  }

  /** A neighbour that still hears this node must learn that the link is lost (RFC 3626, 7.1.1). */
  void depart(Link link, int hellos) {
    departed.put(link, hellos);
  }

  void forgetDeparted() {
    departed.clear();
  }

  /** Every link of every interface is listed, as olsrd does; an address appears once. */
  List<Hello.Entry> next(List<Link> elsewhere, Map<Address, Hello.Role> roles) {
    Map<Address, Hello.Entry> entries = new LinkedHashMap<>();
    // Links over IPv6 go by their router ID, and the best of one neighbour's speaks for all.
    links.stream()
        .sorted(Comparator.comparing(Link::state))
        .forEach(link -> list(link, stateOf(link), roles, entries));
    departed.keySet().forEach(link -> list(link, LinkState.LOST, roles, entries));
    departed.replaceAll((link, left) -> left - 1);
    departed.values().removeIf(left -> left == 0);
    elsewhere.stream()
        .filter(Link::symmetric)
        .forEach(link -> list(link, LinkState.UNSPECIFIED, roles, entries));
    return List.copyOf(entries.values());
  }

  List<Hello.Entry> allLost() {
    return links.stream().map(link -> link.entry(LinkState.LOST, Hello.Role.NONE)).toList();
  }

  private static LinkState stateOf(Link link) {
    return switch (link.state()) {
      case UP, POOR -> LinkState.SYMMETRIC;
      case ONE_WAY -> LinkState.HEARD;
      case LOST, SILENCED, NO_CARRIER -> LinkState.LOST;
    };
  }

  private static void list(
      Link link, LinkState state, Map<Address, Hello.Role> roles, Map<Address, Hello.Entry> all) {
    Hello.Role role = roles.getOrDefault(link.neighbor(), Hello.Role.NONE);
    Hello.Entry entry = link.entry(state, role);
    all.putIfAbsent(entry.address(), entry);
  }
}
