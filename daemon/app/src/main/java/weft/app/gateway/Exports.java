package weft.app.gateway;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.app.log.Journal;
import weft.app.loop.Loop;
import weft.core.forwarding.ForwardingState;
import weft.core.net.NetInterface;
import weft.core.net.Scope;
import weft.core.report.Report;
import weft.core.settings.Values;
import weft.linux.HostRoute;

/**
 * Follows the host's routes and uplinks, and says what to announce besides and what to withhold.
 */
public final class Exports {
  private final Loop loop;
  private final Journal journal;
  private final BiConsumer<Set<Scope>, Set<Scope>> listener;
  private final List<UplinkCheck> checks = new ArrayList<>();
  private Map<String, String> inherited;
  private List<Scope> announced = List.of();
  private List<RouteFilter> filters = List.of();
  private @Nullable GatewaySettings gateway;
  private Loop.@Nullable Registration rounds;
  private List<HostRoute> routes = List.of();
  private List<NetInterface> interfaces = List.of();
  private List<Object> lastTold = List.of();

  /**
   * The listener gets the extra and the withheld prefixes when they, or an uplink's state, change.
   *
   * @param inherited the {@link #states} of a run that handed over to this one
   */
  public Exports(
      Loop loop,
      Journal journal,
      Map<String, String> inherited,
      BiConsumer<Set<Scope>, Set<Scope>> listener) {
    this.loop = loop;
    this.journal = journal;
    this.inherited = inherited;
    this.listener = listener;
  }

  /** Takes the configured announcements, filters and check. What is known of an uplink stays. */
  public void configure(
      List<Scope> announce, List<RouteFilter> redistribute, GatewaySettings check) {
    Map<String, String> known = new HashMap<>(inherited);
    if (gateway != null) {
      // A default route that is in service stays so while a new check finds its feet.
      announced.stream()
          .filter(Exports::isDefault)
          .forEach(scope -> known.put(UplinkCheck.family(scope.v6()), "up"));
    }
    known.putAll(states());
    inherited = Map.of();
    announced = announce;
    filters = redistribute;
    if (!check.equals(gateway)) {
      gateway = check;
      restartChecks(check, known);
    }
    tell();
  }

  public void routesChanged(List<HostRoute> all) {
    routes = all;
    tell();
  }

  public void interfacesChanged(List<NetInterface> all) {
    interfaces = all;
  }

  /** The router's state, with a way around each dead uplink. */
  public ForwardingState withDetours(ForwardingState state, Set<String> meshInterfaces) {
    ForwardingState amended = state;
    for (UplinkCheck check : checks) {
      // On an uplink that is a mesh interface too, the pings would take the detour.
      if (gateway != null
          && gateway.detour()
          && check.state() == Health.State.DOWN
          && Collections.disjoint(check.devices(), meshInterfaces)) {
        amended = Detour.add(amended, check.v6());
      }
    }
    return amended;
  }

  /** Each checked family's state, for the next run. */
  public Map<String, String> states() {
    Map<String, String> states = new HashMap<>();
    checks.forEach(each -> states.put(UplinkCheck.family(each.v6()), Values.word(each.state())));
    return states;
  }

  /** Adds the table of uplinks. */
  public void describe(Report status) {
    for (UplinkCheck check : checks) {
      status
          .addRow("uplinks")
          .put("family", UplinkCheck.family(check.v6()))
          .put("state", check.state())
          .put("interfaces", check.devices())
          .put("targets", check.targets());
    }
  }

  private void restartChecks(GatewaySettings settings, Map<String, String> known) {
    if (rounds != null) {
      rounds.cancel();
      rounds = null;
    }
    checks.forEach(UplinkCheck::close);
    checks.clear();
    for (boolean v6 : List.of(false, true)) {
      if (settings.targets().stream().anyMatch(target -> target.v6() == v6)) {
        Health.State state =
            switch (known.getOrDefault(UplinkCheck.family(v6), "")) {
              case "up" -> Health.State.UP;
              case "down" -> Health.State.DOWN;
              default -> Health.State.UNKNOWN;
            };
        checks.add(new UplinkCheck(loop, journal, settings, v6, state, this::tell));
      }
    }
    if (!checks.isEmpty()) {
      rounds = loop.every(settings.interval(), this::round);
    }
  }

  private void round() {
    checks.forEach(check -> check.round(routes, interfaces));
    tell();
  }

  private void tell() {
    Set<Scope> extra = new TreeSet<>();
    for (RouteFilter filter : filters) {
      routes.stream().filter(filter::matches).forEach(route -> extra.add(route.scope()));
    }
    Set<Scope> withheld = new TreeSet<>();
    for (UplinkCheck check : checks) {
      if (check.state() != Health.State.UP) {
        Stream.concat(announced.stream(), extra.stream())
            .filter(scope -> isDefault(scope) && scope.v6() == check.v6())
            .forEach(withheld::add);
      }
    }
    List<Object> news =
        List.of(extra, withheld, states(), checks.stream().map(UplinkCheck::devices).toList());
    if (!news.equals(lastTold)) {
      lastTold = news;
      listener.accept(extra, withheld);
    }
  }

  private static boolean isDefault(Scope scope) {
    return scope.destination().length() == 0;
  }
}
