package weft.core.topology;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.Target;
import weft.core.net.Scope;

/**
 * An immutable table of routes. Successive tables share their keys, so one is made, and compared
 * with the last, without hashing.
 */
public final class RouteMap extends AbstractMap<Scope, Target> {
  private final Scope[] scopes;
  private final Map<Scope, Integer> places;
  private final @Nullable Target[] targets;
  private final int size;

  /**
   * {@code places} gives each scope's index. Both may grow past the targets; a null target is no
   * route.
   */
  RouteMap(Scope[] scopes, Map<Scope, Integer> places, @Nullable Target[] targets) {
    this.scopes = scopes;
    this.places = places;
    this.targets = targets;
    this.size = (int) Arrays.stream(targets).filter(Objects::nonNull).count();
  }

  /** The prefixes that two tables of any kind route differently. */
  public static List<Scope> differences(Map<Scope, Target> one, Map<Scope, Target> other) {
    List<Scope> found = new ArrayList<>();
    if (one instanceof RouteMap first
        && other instanceof RouteMap second
        && first.sharesKeys(second)) {
      RouteMap longer = first.targets.length < second.targets.length ? second : first;
      for (int i = 0; i < longer.targets.length; i++) {
        if (!Objects.equals(first.at(i), second.at(i))) {
          found.add(longer.scopes[i]);
        }
      }
    } else {
      one.forEach(
          (scope, target) -> {
            if (!target.equals(other.get(scope))) {
              found.add(scope);
            }
          });
      other.keySet().stream().filter(scope -> !one.containsKey(scope)).forEach(found::add);
    }
    return found;
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean sharesKeys(RouteMap other) {
    return places == other.places;
  }

  private @Nullable Target at(int place) {
    return place < targets.length ? targets[place] : null;
  }

  @Override
  public @Nullable Target get(@Nullable Object scope) {
    Integer place = places.get(scope);
    return place == null ? null : at(place);
  }

  @Override
  public boolean containsKey(@Nullable Object scope) {
    return get(scope) != null;
  }

  @Override
  public Set<Map.Entry<Scope, Target>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public int size() {
        return size;
      }

      @Override
      public Iterator<Map.Entry<Scope, Target>> iterator() {
        return IntStream.range(0, targets.length)
            .filter(i -> targets[i] != null)
            .mapToObj(i -> Map.entry(scopes[i], Objects.requireNonNull(targets[i])))
            .iterator();
      }
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return (other instanceof RouteMap that && sharesKeys(that))
        ? (size == that.size && differences(this, that).isEmpty())
        : super.equals(other);
  }

  @Override
  public int hashCode() {
    return super.hashCode();
  }
}
