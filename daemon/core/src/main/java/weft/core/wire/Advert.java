package weft.core.wire;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.LinkMetrics;
import weft.core.net.Prefix;
import weft.core.net.Radio;
import weft.core.net.Scope;

/**
 * All that a node says of itself, as one value that replaces the last. An olsrd node's TC, MID, HNA
 * and names are gathered into the same form, with an empty mode.
 *
 * @param digest a hash of the mode's parameters
 * @param layout of the node's TCs; a Weft node's is null unless its operator fixed it, or it has a
 *     neighbour that speaks RFC 3626
 * @param links sorted by {@link #LINK_ORDER}
 * @param revision of the protocol that the node speaks; 0 for olsrd and the first release
 */
public record Advert(
    String mode,
    int digest,
    String name,
    @Nullable Layout layout,
    List<Address> aliases,
    List<Scope> prefixes,
    List<Radio> radios,
    List<Link> links,
    Bytes modeData,
    int revision) {
  /** Adds deltas, pulls of recent changes, and traces. */
  public static final int REVISION = 1;

  /** Says that the node has left. */
  public static final Advert GONE =
      new Advert("", 0, "", null, List.of(), List.of(), List.of(), List.of(), Bytes.EMPTY, 0);

  public static final Comparator<Link> LINK_ORDER =
      Comparator.comparing(Link::neighbor)
          .thenComparingInt(Link::radio)
          .thenComparingInt(Link::neighborRadio);

  /**
   * One of possibly several links to a neighbour.
   *
   * @param radio 0 at an olsrd node, as is {@code neighborRadio} towards one
   * @param quality as a TC would give it, so that Weft and olsrd agree on its cost
   */
  public record Link(
      Address neighbor, int radio, int neighborRadio, Quality quality, LinkMetrics metrics) {}

  /** Whether the node speaks only OLSR. */
  public boolean foreign() {
    return mode.isEmpty();
  }

  /** Whether the node speaks this release's {@link #REVISION}. */
  public boolean upToDate() {
    return revision >= REVISION;
  }

  /** Whether it has a link with the same ends, whatever its figures. */
  public boolean has(Link link) {
    return Collections.binarySearch(links, link, LINK_ORDER) >= 0;
  }

  public boolean sameDomain(Advert other) {
    return digest == other.digest && mode.equals(other.mode);
  }

  public boolean linksTo(Address neighbor) {
    return links.stream().anyMatch(link -> link.neighbor().equals(neighbor));
  }

  public boolean lacksALinkOf(Advert other) {
    int at = 0;
    for (Link link : other.links) {
      while (at < links.size() && LINK_ORDER.compare(links.get(at), link) < 0) {
        at++;
      }
      if (at == links.size() || LINK_ORDER.compare(links.get(at++), link) != 0) {
        return true;
      }
    }
    return false;
  }

  public Advert withLinks(List<Link> others) {
    return new Advert(
        mode, digest, name, layout, aliases, prefixes, radios, others, modeData, revision);
  }

  /** The radio with an ID; {@link Radio#FOREIGN} if there is none. */
  public Radio radio(int id) {
    for (int i = 0; i < radios.size(); i++) {
      if (radios.get(i).id() == id) {
        return radios.get(i);
      }
    }
    return Radio.FOREIGN;
  }

  /** The best link to each neighbour, which is what a TC lists. */
  public List<Tc.Edge> edges() {
    Map<Address, Tc.Edge> best = new TreeMap<>();
    for (Link link : links) {
      best.merge(
          link.neighbor(),
          new Tc.Edge(link.neighbor(), link.quality()),
          (a, b) -> b.quality().cost() < a.quality().cost() ? b : a);
    }
    return List.copyOf(best.values());
  }

  /** The prefixes that an HNA can carry. */
  public List<Prefix> v4Prefixes() {
    return prefixes.stream().filter(scope -> !scope.v6()).map(Scope::destination).toList();
  }
}
