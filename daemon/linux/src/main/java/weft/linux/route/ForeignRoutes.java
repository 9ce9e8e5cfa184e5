package weft.linux.route;

import static weft.linux.route.RouteMessages.ANY;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.report.Diagnostics;
import weft.linux.report.Diagnostics.Counter;
import weft.linux.route.RouteMessages.Found;

/**
 * Follows the routes of other programs, event by event, and keeps only those that matter.
 *
 * <p>A host may hold a million. Those that matter are connected networks, default routes, routes at
 * Weft's own metrics, what the {@link Interest} names, and routes that a table ahead of main could
 * hide. For the last kind, the address blocks of such tables are watched. Of any other route only
 * its block is noted, so that a newly watched block needs a dump only if something lies in it.
 */
final class ForeignRoutes {
  /**
   * With more routes than this in main, default routes are not watched, which would take a throw
   * route for each in every policy table. See {@link RulePlan#defaultsLast}.
   */
  private static final int CROWD = 1000;

  /**
   * Backups and steps around other routes take the metrics after Weft's own, far fewer than this.
   */
  private static final int OWN_METRICS = 256;

  /** Reading everything again, after lost events, takes at most a tenth of the time. */
  private static final int REST_PER_READ = 9;

  private record Place(int table, Scope scope, int metric) {
    static Place of(Entry entry) {
      return new Place(entry.table(), entry.scope(), entry.route().metric());
    }
  }

  /** What one filtered dump lists. */
  private record Part(int table, int protocol) {
    static Part of(Found found) {
      return new Part(found.entry().table(), found.protocol());
    }

    boolean holds(Found found) {
      return (table == ANY || table == found.entry().table())
          && (protocol == ANY || protocol == found.protocol());
    }
  }

  private final NetlinkSocket socket;
  private final int ownProtocol;
  private final Diagnostics diagnostics;
  private final Map<Place, List<Found>> kept = new LinkedHashMap<>();
  private final Set<Part> unsure = new HashSet<>();
  private final Set<Integer> tables = new HashSet<>();
  private final Blocks skipped = new Blocks();
  private Blocks watched = new Blocks();
  private Layout layout;
  private Interest interest;
  private @Nullable List<ForeignRoute> listed;
  private int inMain;
  private boolean crowded;
  private boolean lost;
  private long restUntilNanos = System.nanoTime();

  ForeignRoutes(
      NetlinkSocket socket,
      int ownProtocol,
      Layout layout,
      Interest interest,
      Diagnostics diagnostics) {
    this.socket = socket;
    this.ownProtocol = ownProtocol;
    this.diagnostics = diagnostics;
    this.layout = layout;
    this.interest = interest;
    startOver();
  }

  /** Half of IPv4, or 2000::/3, is a default route by another name. */
  static int longestDefault(boolean v6) {
    return v6 ? 3 : 1;
  }

  void configure(Layout newLayout, Interest newInterest) {
    if (!newLayout.equals(layout) || !newInterest.equals(interest)) {
      layout = newLayout;
      interest = newInterest;
      startOver();
    }
  }

  /** The same list for as long as nothing in it changes. */
  List<ForeignRoute> all() {
    if (listed == null) {
      listed = found().stream().map(Found::foreign).toList();
    }
    return listed;
  }

  List<Found> found() {
    return kept.values().stream().flatMap(List::stream).toList();
  }

  boolean crowded() {
    return crowded;
  }

  /** Whether there is news since {@link #all}, or {@link #read} is due. */
  boolean disturbed() {
    return listed == null || !unsure.isEmpty() || recoveryDue();
  }

  void heard(Found route, boolean added, boolean replaced) {
    Entry entry = route.entry();
    if (!tables.contains(entry.table()) && !tables.contains(ANY)) {
      return;
    }
    if (entry.table() == Layout.MAIN_TABLE && !replaced) {
      inMain += added ? 1 : -1;
      noteCrowd();
    }
    Place place = Place.of(entry);
    List<Found> there = kept.getOrDefault(place, List.of());
    boolean wanted = added && admit(route);
    if (there.isEmpty()) {
      if (wanted) {
        put(place, List.of(route));
      }
    } else if (there.size() == 1
        && (added ? replaced && Part.of(route).holds(there.get(0)) : there.contains(route))) {
      put(place, wanted ? List.of(route) : List.of());
    } else if (!added || replaced || !there.contains(route)) {
      // Routes that share a place, or hops of an IPv6 route: only a dump says what is left.
      there.forEach(known -> unsure.add(Part.of(known)));
      unsure.add(Part.of(route));
    }
  }

  /** The kernel drops IPv4 routes without an event when their link, address or nexthop goes. */
  void doubt(Predicate<Found> affected) {
    found().stream().filter(affected).forEach(route -> unsure.add(Part.of(route)));
  }

  /** Events were lost. While a full table is being loaded, that happens again and again. */
  void distrust() {
    lost = true;
  }

  /** Makes the next {@link #read} list every table in use. */
  void startOver() {
    kept.clear();
    listed = null;
    lost = false;
    tables.clear();
    unsure.clear();
    List.of(Layout.MAIN_TABLE, layout.baseTable(), layout.defaultTable()).forEach(this::use);
    interest.tables().forEach(this::use);
  }

  /** Widens what is followed to all that could clash with a state. */
  void watch(ForwardingState state) {
    state
        .tables()
        .forEach(
            (number, table) -> {
              use(layout.table(number));
              boolean ahead = layout.table(number) != Layout.MAIN_TABLE;
              if (ahead || layout.defaultTable() != Layout.MAIN_TABLE) {
                for (Scope scope : table.routes().keySet()) {
                  if (ahead || scope.destination().length() == 0) {
                    watch(scope.destination());
                  }
                }
              }
            });
  }

  /** Dumps what is in doubt. */
  void read() {
    boolean recovering = recoveryDue();
    long startNanos = System.nanoTime();
    if (recovering) {
      startOver();
    }
    for (Part part : List.copyOf(unsure)) {
      if (part.protocol == ANY || !unsure.contains(new Part(part.table, ANY))) {
        read(part);
      }
    }
    unsure.clear();
    if (recovering) {
      restUntilNanos = System.nanoTime() + REST_PER_READ * (System.nanoTime() - startNanos);
    }
  }

  private boolean recoveryDue() {
    return lost && System.nanoTime() - restUntilNanos >= 0;
  }

  private void use(int table) {
    if (tables.add(table)) {
      unsure.add(new Part(table, ANY));
    }
  }

  private void watch(Prefix prefix) {
    if (!(crowded && isDefault(prefix)) && watched.add(prefix) && skipped.touches(prefix)) {
      unsure.add(new Part(Layout.MAIN_TABLE, ANY));
      unsure.add(new Part(layout.baseTable(), ANY));
    }
  }

  private void read(Part part) {
    boolean counts = part.equals(new Part(Layout.MAIN_TABLE, ANY));
    inMain = counts ? 0 : inMain;
    List<Found> routes = new ArrayList<>();
    for (boolean v6 : new boolean[] {false, true}) {
      routes.addAll(
          RouteMessages.dump(
              socket,
              v6,
              part.table,
              part.protocol,
              route -> {
                if (route.protocol() == ownProtocol) {
                  return false;
                }
                if (counts) {
                  inMain++;
                  noteCrowd();
                }
                return admit(route);
              }));
    }
    found().stream().filter(route -> !part.holds(route)).forEach(routes::add);
    kept.clear();
    routes.forEach(
        route ->
            kept.computeIfAbsent(Place.of(route.entry()), none -> new ArrayList<>(1)).add(route));
    listed = null;
    diagnostics.count(Counter.DUMPS, 1);
  }

  /** A host stays crowded for the run, so that its rules do not change with each BGP session. */
  private void noteCrowd() {
    if (inMain > CROWD && !crowded) {
      crowded = true;
      // What was kept for the sake of a default route is let go by reading everything again.
      lost |= !watched.isEmpty();
      watched = new Blocks();
      for (Found route : found()) {
        skipped.add(route.entry().scope().destination().network());
      }
      listed = null;
    }
  }

  /** Whether a route matters; if not, its block is noted. */
  private boolean admit(Found found) {
    ForeignRoute route = found.foreign();
    Prefix destination = route.scope().destination();
    boolean hosts = route.table() == Layout.MAIN_TABLE || route.table() == layout.baseTable();
    boolean matters =
        (hosts
                && (route.connected()
                    || isDefault(destination)
                    || watched.contains(destination.network())))
            || (layout.writes(route.table())
                && Integer.compareUnsigned(route.metric() - layout.metric(), OWN_METRICS) < 0)
            || interest.matches(route);
    if (hosts && !matters) {
      skipped.add(destination.network());
    }
    return matters;
  }

  private static boolean isDefault(Prefix prefix) {
    return prefix.length() <= longestDefault(prefix.v6());
  }

  private void put(Place place, List<Found> routes) {
    if (routes.isEmpty()) {
      kept.remove(place);
    } else {
      kept.put(place, routes);
    }
    listed = null;
  }
}
