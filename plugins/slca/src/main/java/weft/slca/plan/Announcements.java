package weft.slca.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import weft.core.graph.Destination;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;

/** Finds where in the domain an address lives, as the kernel's route lookup would. */
public final class Announcements {
  private final Map<Prefix, List<MeshView.Match>> byPrefix = new HashMap<>();
  private final BitSet lengths = new BitSet();

  Announcements(List<Destination> destinations) {
    for (Destination destination : destinations) {
      for (Scope scope : destination.scopes()) {
        byPrefix
            .computeIfAbsent(scope.destination(), absent -> new ArrayList<>(1))
            .add(new MeshView.Match(destination, scope));
        lengths.set(scope.destination().length());
      }
    }
  }

  /** The longest prefix that holds an address; of equals, the longest that holds the source. */
  public Optional<MeshView.Match> find(Address address, Address source) {
    for (int length = lengths.previousSetBit(address.bitLength());
        length >= 0;
        length = lengths.previousSetBit(length - 1)) {
      Optional<MeshView.Match> best =
          of(new Prefix(address, length)).stream()
              .filter(match -> sources(match).contains(source))
              .max(Comparator.comparingInt(match -> sources(match).length()));
      if (best.isPresent()) {
        return best;
      }
    }
    return Optional.empty();
  }

  /** The announcements of exactly this prefix. */
  List<MeshView.Match> of(Prefix prefix) {
    return byPrefix.getOrDefault(prefix, List.of());
  }

  private static Prefix sources(MeshView.Match match) {
    return Objects.requireNonNullElse(match.scope().source(), Prefix.all(match.scope().v6()));
  }
}
