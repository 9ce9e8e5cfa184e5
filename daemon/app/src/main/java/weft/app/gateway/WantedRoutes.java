package weft.app.gateway;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import weft.core.net.Address;
import weft.linux.HostRoute;
import weft.linux.RouteSelection;

/** The host's routes that {@link Exports} looks at: those to announce, and those to the targets. */
public record WantedRoutes(List<RouteFilter> filters, GatewaySettings gateway)
    implements RouteSelection {
  @Override
  public Set<Integer> tables() {
    Set<Integer> tables = new HashSet<>();
    filters.forEach(filter -> tables.add(filter.table()));
    if (!gateway.targets().isEmpty()) {
      tables.add(gateway.uplink().isPresent() ? ANY_TABLE : RouteFilter.MAIN_TABLE);
    }
    return tables;
  }

  @Override
  public boolean matches(HostRoute route) {
    for (Address target : gateway.targets()) {
      if (route.scope().destination().contains(target)) {
        return true;
      }
    }
    for (RouteFilter filter : filters) {
      if (filter.matches(route)) {
        return true;
      }
    }
    return false;
  }
}
