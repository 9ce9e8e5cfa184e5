package weft.core.router;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.config.RouterSettings;
import weft.core.link.Link;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.node.Node;
import weft.core.wire.Advert;
import weft.core.wire.Layout;
import weft.core.wire.WeftHello;

/** Gathers what this node has to say of itself. */
final class OwnAdvert {
  private static final int MAX_MODE_DATA = 32 * 1024;

  private final Node node;
  private final Neighborhood neighborhood;
  private Set<Scope> extra = Set.of();
  private Set<Scope> withheld = Set.of();
  private Bytes modeData = Bytes.EMPTY;
  private boolean leaving;

  OwnAdvert(Node node, Neighborhood neighborhood) {
    this.node = node;
    this.neighborhood = neighborhood;
  }

  /** Tells whether either set is new. */
  boolean setDynamic(Set<Scope> newExtra, Set<Scope> newWithheld) {
    boolean changed = !extra.equals(newExtra) || !withheld.equals(newWithheld);
    extra = Set.copyOf(newExtra);
    withheld = Set.copyOf(newWithheld);
    return changed;
  }

  void setModeData(Bytes data) {
    if (data.length() > MAX_MODE_DATA) {
      throw new IllegalArgumentException("a mode may advertise " + MAX_MODE_DATA + " bytes");
    }
    modeData = data;
  }

  /** From now on the node advertises no link, though it still forwards. */
  void leave() {
    leaving = true;
  }

  Advert build() {
    RouterSettings settings = node.settings();
    return new Advert(
        settings.modeName(),
        settings.mode().traits().parameters().hashCode(),
        settings.name(),
        layout(),
        aliases(),
        prefixes(),
        neighborhood.advertisedRadios(),
        leaving
            ? List.of()
            : usableLinks().values().stream()
                .map(link -> Objects.requireNonNull(link.advertised()))
                .toList(),
        modeData,
        Advert.REVISION);
  }

  private @Nullable Layout layout() {
    boolean besideRfc =
        neighborhood.links().stream()
            .anyMatch(
                link ->
                    link.up() && link.foreign() && link.helloState().layout() == Layout.RFC3626);
    return besideRfc && neighborhood.layout() == Layout.RFC3626
        ? Layout.RFC3626
        : node.settings().olsr().layout();
  }

  /**
   * The links that are up, by their advertised form. Two to one olsrd node from one interface
   * cannot be told apart in the mesh, so only the better is there.
   */
  SortedMap<Advert.Link, Link> usableLinks() {
    SortedMap<Advert.Link, Link> usable = new TreeMap<>(Advert.LINK_ORDER);
    for (Link link : neighborhood.links()) {
      Advert.Link told = link.advertised();
      if (told != null && routes(link)) {
        usable.merge(
            told,
            link,
            (a, b) ->
                told.quality().cost() < Objects.requireNonNull(a.advertised()).quality().cost()
                    ? b
                    : a);
      }
    }
    return usable;
  }

  /**
   * No route passes between a node that floods its topology and one that routes on demand. A
   * neighbour that has changed over may have left its advertisement, or paths through it, behind.
   */
  boolean routes(Link link) {
    return link.foreign()
        || link.helloState().has(WeftHello.ON_DEMAND) == node.settings().onDemand();
  }

  List<Address> aliases() {
    return Stream.concat(
            neighborhood.interfaces().stream().map(MeshInterface::address),
            node.ownAddresses().stream())
        .filter(address -> !address.v6() && !address.equals(node.id()))
        .distinct()
        .sorted()
        .toList();
  }

  List<Scope> prefixes() {
    SortedSet<Scope> prefixes = new TreeSet<>(node.settings().announce());
    node.ownAddresses().stream()
        .filter(Address::v6)
        .forEach(address -> prefixes.add(Scope.of(Prefix.host(address))));
    int limit = node.settings().limits().prefixes();
    for (Scope scope : new TreeSet<>(extra)) {
      if (prefixes.size() >= limit) {
        node.refuse("prefixes");
        break;
      } else if (scope.destination().routable()) {
        prefixes.add(scope);
      }
    }
    prefixes.removeAll(withheld);
    return List.copyOf(prefixes);
  }
}
