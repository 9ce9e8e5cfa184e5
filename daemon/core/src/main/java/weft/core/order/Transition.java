package weft.core.order;

import static weft.core.forwarding.ForwardingState.BASE;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.ForwardingState.Table;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.forwarding.Rule;
import weft.core.forwarding.Target;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.topology.RouteMap;

/** The step from the routes that are installed to those that are wanted. */
record Transition(Routes installed, Routes wanted) {
  /** The place of one route. */
  record Entry(int table, Scope scope) {}

  /** The next hops that an entry's packets have before the step, and those that they gain by it. */
  record Move(Set<NextHop> from, Set<NextHop> to) {}

  /**
   * The entries that would hand packets to a new next hop. Only those can close a loop. A
   * destination that gets its first route, or loses its last, is left out.
   */
  Map<Entry, Move> moves() {
    Map<Entry, Move> moves = new LinkedHashMap<>();
    Set<Integer> tables = new TreeSet<>(installed.state().tables().keySet());
    tables.addAll(wanted.state().tables().keySet());
    for (int table : tables) {
      for (Scope scope : changed(table)) {
        Entry entry = new Entry(table, scope);
        Set<NextHop> from = installedHops(entry);
        Set<NextHop> to = wanted.hops(table, scope);
        // Where a policy table has no route, packets take the base table's, or get no mark for it.
        if (!wanted.table(table).containsKey(scope)
            && wanted.table(BASE).containsKey(scope)
            && mark(table) == 0) {
          to.addAll(installed.hops(BASE, scope));
          to.addAll(wanted.hops(BASE, scope));
        }
        to.removeAll(from);
        Set<NextHop> present = from.isEmpty() ? installed.hops(BASE, scope) : from;
        if (!to.isEmpty() && !present.isEmpty()) {
          moves.put(entry, new Move(present, to));
        }
      }
    }
    return moves;
  }

  /** Of the destinations that have a route, those whose next hops in a table may differ. */
  private List<Scope> changed(int table) {
    Collection<Scope> changed = RouteMap.differences(installedTable(table), wanted.table(table));
    if (!installed.state().groups().equals(wanted.state().groups())
        || !installed.standby().equals(wanted.standby())) {
      changed.addAll(wanted.table(table).keySet());
    }
    return changed.stream().filter(installed.table(BASE)::containsKey).sorted().distinct().toList();
  }

  /** The wanted routes, but these entries gain no next hop. */
  Routes holding(Collection<Entry> waiting) {
    if (waiting.isEmpty()) {
      return wanted;
    }
    Map<Scope, Set<NextHop>> standby = new HashMap<>(wanted.standby());
    List<Entry> held = new ArrayList<>();
    for (Entry entry : waiting) {
      Set<NextHop> cleared = installedHops(entry);
      Target target = wanted.table(entry.table()).get(entry.scope());
      if (target == null || !cleared.containsAll(wanted.hops(target))) {
        held.add(entry);
      }
      if (entry.table() == BASE) {
        cleared.retainAll(wanted.hops(BASE, entry.scope()));
        standby.put(entry.scope(), cleared);
      }
    }
    return new Routes(withOldTargets(held), standby);
  }

  private ForwardingState withOldTargets(List<Entry> held) {
    ForwardingState goal = wanted.state();
    Map<Integer, Table> tables = new TreeMap<>(goal.tables());
    List<Rule> rules = new ArrayList<>(goal.rules());
    for (int table : new TreeSet<>(held.stream().map(Entry::table).toList())) {
      String name =
          Objects.requireNonNull(tables.getOrDefault(table, installed.state().tables().get(table)))
              .name();
      tables.put(table, new Table(name, new HashMap<>(wanted.table(table))));
      if (!installedTable(table).isEmpty()) {
        installed.state().rules().stream()
            .filter(
                old ->
                    old.table() == table
                        && goal.rules().stream()
                            .noneMatch(
                                rule -> rule.table() == table && rule.flow().equals(old.flow())))
            .forEach(rules::add);
      }
    }
    Map<Integer, ForwardingState.Group> groups = new TreeMap<>(goal.groups());
    ForwardingState state =
        new ForwardingState(
            tables,
            rules,
            groups,
            editsWithout(held),
            goal.meters(),
            goal.watched(),
            goal.silenced());
    held.forEach(entry -> state.routes(entry.table()).remove(entry.scope()));
    Set<Target> moved = new HashSet<>();
    if (!installed.state().groups().isEmpty()) {
      tables.values().forEach(table -> moved.addAll(table.routes().values()));
    }
    for (Entry entry : held) {
      Target old = installedTable(entry.table()).get(entry.scope());
      if (old instanceof Target.ViaGroup via) {
        if (!moved.contains(old)) {
          groups.put(via.group(), installed.group(via));
        } else if (!installed.hops(old).equals(wanted.hops(old))) {
          // The group goes on with other routes, so this one waits outside it.
          old = new Target.Via(installed.group(via).hops(), List.of());
        }
      }
      if (old != null) {
        state.routes(entry.table()).put(entry.scope(), old);
      }
    }
    return state;
  }

  /** The wanted edits, but no packet is marked for a table that has no route for it yet. */
  private List<PacketEdit> editsWithout(List<Entry> held) {
    Map<Integer, Set<Prefix>> unmarked = new HashMap<>();
    held.stream()
        .filter(entry -> installedHops(entry).isEmpty())
        .forEach(
            entry ->
                unmarked
                    .computeIfAbsent(mark(entry.table()), absent -> new HashSet<>())
                    .add(entry.scope().destination()));
    List<PacketEdit> edits = new ArrayList<>();
    for (PacketEdit edit : wanted.state().edits()) {
      Set<Prefix> except = unmarked.get(edit.setMark());
      if (except != null) {
        edits.add(
            new PacketEdit(
                edit.hook(),
                edit.ingress(),
                null,
                null,
                null,
                edit.dscp(),
                except,
                edit.setDscp(),
                null));
      }
      edits.add(edit);
    }
    return edits;
  }

  /** The mark that leads to a table, or 0. */
  private int mark(int table) {
    return Stream.concat(wanted.state().rules().stream(), installed.state().rules().stream())
        .filter(rule -> rule.table() == table)
        .mapToInt(Rule::mark)
        .findFirst()
        .orElse(0);
  }

  Set<NextHop> installedHops(Entry entry) {
    return installedTable(entry.table()).containsKey(entry.scope())
        ? installed.hops(entry.table(), entry.scope())
        : new LinkedHashSet<>();
  }

  /** A table's number may have been given to another purpose. */
  Map<Scope, Target> installedTable(int table) {
    Table before = installed.state().tables().get(table);
    Table after = wanted.state().tables().get(table);
    return table == BASE || before == null || after == null || before.name().equals(after.name())
        ? installed.table(table)
        : Map.of();
  }

  /** The rules of both states, in the order in which they are tried. */
  List<Rule> rules() {
    Set<Rule> all = new LinkedHashSet<>(installed.state().rules());
    all.addAll(wanted.state().rules());
    return all.stream().sorted(Comparator.comparingInt(Rule::rank)).toList();
  }
}
