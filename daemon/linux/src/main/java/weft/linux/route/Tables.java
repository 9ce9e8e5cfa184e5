package weft.linux.route;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.net.Scope;

/** Weft's routes, as planned or as found: by the kernel's table number, then by destination. */
final class Tables {
  /**
   * The writes that turn one set of tables into another.
   *
   * @param written in an order that is safe to write: throw routes before the routes around them
   */
  record Difference(List<Write> written, List<Entry> removed) {}

  /** A new route, or one that takes the place of a route of Weft's with the same metric. */
  record Write(Entry entry, @Nullable Route replaced) {}

  private final Map<Integer, Map<Scope, List<Route>>> tables = new HashMap<>();

  /** One table, to read or to fill. The lists are immutable and shared. */
  Map<Scope, List<Route>> table(int number) {
    return tables.computeIfAbsent(number, absent -> new HashMap<>());
  }

  /** Starts a table afresh, with room for so many destinations. */
  Map<Scope, List<Route>> newTable(int number, int destinations) {
    Map<Scope, List<Route>> table = new HashMap<>(destinations * 4 / 3 + 1);
    tables.put(number, table);
    return table;
  }

  List<Route> routes(int table, Scope scope) {
    return tables.getOrDefault(table, Map.of()).getOrDefault(scope, List.of());
  }

  boolean isEmpty() {
    return tables.values().stream().allMatch(Map::isEmpty);
  }

  /** The route with the entry's table, destination and metric. */
  @Nullable Route occupant(Entry entry) {
    return withMetric(routes(entry.table(), entry.scope()), entry.route().metric());
  }

  void add(Entry entry) {
    table(entry.table())
        .merge(
            entry.scope(),
            List.of(entry.route()),
            (old, more) -> Stream.concat(old.stream(), more.stream()).toList());
  }

  void remove(Entry entry) {
    List<Route> routes = new ArrayList<>(routes(entry.table(), entry.scope()));
    routes.remove(entry.route());
    table(entry.table()).put(entry.scope(), List.copyOf(routes));
  }

  Difference to(Tables wanted) {
    Difference difference = new Difference(new ArrayList<>(), new ArrayList<>());
    Set<Integer> numbers = new HashSet<>(tables.keySet());
    numbers.addAll(wanted.tables.keySet());
    for (int number : numbers) {
      compare(
          number,
          tables.getOrDefault(number, Map.of()),
          wanted.tables.getOrDefault(number, Map.of()),
          difference);
    }
    difference.written.sort(
        Comparator.comparing(write -> write.entry.route().type() != Route.THROW));
    difference.removed.sort(Comparator.comparing(entry -> entry.route().type() == Route.THROW));
    return difference;
  }

  @SuppressWarnings("ReferenceEquality")
  private static void compare(
      int number, Map<Scope, List<Route>> held, Map<Scope, List<Route>> wanted, Difference out) {
    // Thousands of destinations share a few lists, so each pair of lists is compared once.
    IdentityHashMap<List<Route>, List<Route>> equal = new IdentityHashMap<>();
    int shared = 0;
    for (Map.Entry<Scope, List<Route>> entry : wanted.entrySet()) {
      List<Route> before = held.get(entry.getKey());
      List<Route> after = entry.getValue();
      shared += before == null ? 0 : 1;
      if (before == null) {
        compare(number, entry.getKey(), List.of(), after, out);
      } else if (equal.get(after) != before) {
        if (before.equals(after)) {
          equal.put(after, before);
        } else {
          compare(number, entry.getKey(), before, after, out);
        }
      }
    }
    if (shared < held.size()) {
      held.forEach(
          (scope, before) -> {
            if (!wanted.containsKey(scope)) {
              compare(number, scope, before, List.of(), out);
            }
          });
    }
  }

  private static void compare(
      int number, Scope scope, List<Route> before, List<Route> after, Difference out) {
    for (Route route : after) {
      Route old = withMetric(before, route.metric());
      if (!route.equals(old)) {
        out.written.add(new Write(new Entry(number, scope, route), old));
      }
    }
    for (Route route : before) {
      if (withMetric(after, route.metric()) == null) {
        out.removed.add(new Entry(number, scope, route));
      }
    }
  }

  private static @Nullable Route withMetric(List<Route> routes, int metric) {
    for (int i = 0; i < routes.size(); i++) {
      if (routes.get(i).metric() == metric) {
        return routes.get(i);
      }
    }
    return null;
  }
}
