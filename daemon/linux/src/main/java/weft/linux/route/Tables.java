package weft.linux.route;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    List<Route> routes = new ArrayList<>(routes(entry.table(), entry.scope()));
    routes.add(entry.route());
    table(entry.table()).put(entry.scope(), List.copyOf(routes));
  }

  void remove(Entry entry) {
    List<Route> routes = new ArrayList<>(routes(entry.table(), entry.scope()));
    routes.remove(entry.route());
    table(entry.table()).put(entry.scope(), List.copyOf(routes));
  }

  Difference to(Tables wanted) {
    List<Write> throwing = new ArrayList<>();
    List<Write> others = new ArrayList<>();
    List<Entry> removed = new ArrayList<>();
    wanted.tables.forEach(
        (number, table) -> {
          Map<Scope, List<Route>> held = tables.getOrDefault(number, Map.of());
          table.forEach(
              (scope, routes) -> {
                List<Route> before = held.getOrDefault(scope, List.of());
                for (int i = 0; i < routes.size(); i++) {
                  Route route = routes.get(i);
                  Route old = withMetric(before, route.metric());
                  if (!route.equals(old)) {
                    (route.type() == Route.THROW ? throwing : others)
                        .add(new Write(new Entry(number, scope, route), old));
                  }
                }
              });
        });
    List<Entry> removedThrows = new ArrayList<>();
    tables.forEach(
        (number, table) -> {
          Map<Scope, List<Route>> kept = wanted.tables.getOrDefault(number, Map.of());
          table.forEach(
              (scope, routes) -> {
                List<Route> after = kept.getOrDefault(scope, List.of());
                for (int i = 0; i < routes.size(); i++) {
                  Route route = routes.get(i);
                  if (withMetric(after, route.metric()) == null) {
                    (route.type() == Route.THROW ? removedThrows : removed)
                        .add(new Entry(number, scope, route));
                  }
                }
              });
        });
    others.addAll(0, throwing);
    removed.addAll(removedThrows);
    return new Difference(others, removed);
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
