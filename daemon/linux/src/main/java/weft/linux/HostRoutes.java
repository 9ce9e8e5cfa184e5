package weft.linux;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import weft.core.net.NetInterface;
import weft.linux.route.ForeignRoute;
import weft.linux.route.Interest;

/** Tells a listener of the foreign routes that it has selected, with their interfaces by name. */
final class HostRoutes {
  private final Consumer<List<HostRoute>> listener;
  private final Map<Integer, String> names = new HashMap<>();
  private Selected selected;
  private @Nullable List<ForeignRoute> examined;
  private @Nullable Set<HostRoute> told;

  HostRoutes(RouteSelection selection, Consumer<List<HostRoute>> listener) {
    this.listener = listener;
    selected = new Selected(selection);
  }

  /** Another object whenever it may match other routes. */
  Interest interest() {
    return selected;
  }

  void select(RouteSelection selection) {
    if (!selection.equals(selected.selection)) {
      selected = new Selected(selection);
    }
  }

  void name(List<NetInterface> all) {
    if (all.stream()
        .anyMatch(now -> !names.getOrDefault(now.index(), now.name()).equals(now.name()))) {
      selected = new Selected(selected.selection);
    }
    names.clear();
    all.forEach(device -> names.put(device.index(), device.name()));
  }

  @SuppressWarnings("ReferenceEquality")
  void tell(List<ForeignRoute> foreign) {
    if (foreign != examined) {
      examined = foreign;
      List<HostRoute> routes =
          foreign.stream().map(this::named).filter(selected.selection::matches).toList();
      Set<HostRoute> set = Set.copyOf(routes);
      if (!set.equals(told)) {
        told = set;
        listener.accept(routes);
      }
    }
  }

  private HostRoute named(ForeignRoute route) {
    return new HostRoute(
        route.scope(),
        route.table(),
        route.protocol(),
        Integer.toUnsignedLong(route.metric()),
        route.forwards(),
        names.get(route.index()));
  }

  private final class Selected implements Interest {
    private final RouteSelection selection;

    Selected(RouteSelection selection) {
      this.selection = selection;
    }

    @Override
    public Set<Integer> tables() {
      return selection.tables();
    }

    @Override
    public boolean matches(ForeignRoute route) {
      return selection.matches(named(route));
    }
  }
}
