package weft.core.order;

import static weft.core.forwarding.ForwardingState.BASE;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.Flow;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.forwarding.Rule;
import weft.core.net.Scope;
import weft.core.order.Transition.Entry;

/** Finds all ways on which a packet may leave this node at any moment of a {@link Transition}. */
final class Lookup {
  /** A next hop, and what the packet looks like there. */
  record Way(NextHop hop, int dscp, Flow flow) {}

  private final Transition transition;
  private final List<Rule> rules;

  Lookup(Transition transition) {
    this.transition = transition;
    this.rules = transition.rules();
  }

  /** How the packets that an entry serves would leave over some next hops. */
  Set<Way> leaving(Entry entry, Set<NextHop> hops) {
    Set<Way> ways = new LinkedHashSet<>();
    Scope scope = entry.scope();
    if (entry.table() == BASE) {
      add(hops, scope, Flow.any(scope.v6()), 0, 0, ways);
    }
    for (Rule rule : rules) {
      // No loop passes a rule that takes only the node's own packets.
      if (rule.table() == entry.table()
          && serves(rule, scope)
          && !PacketEdit.LOCAL.equals(rule.ingress())) {
        add(hops, scope, rule.flow(), rule.mark(), 0, ways);
      }
    }
    return ways;
  }

  /** The ways of packets that have come in; {@code met} is told the entries that they may take. */
  Set<Way> onward(Scope scope, Flow flow, String ingress, int dscp, Consumer<Entry> met) {
    PacketEdit edit = edit(PacketEdit.Hook.ARRIVING, scope, ingress, 0, dscp, null);
    int mark = edit == null ? 0 : Objects.requireNonNullElse(edit.setMark(), 0);
    Set<Way> ways = new LinkedHashSet<>();
    for (Rule rule : rules) {
      if (!serves(rule, scope)
          || !holds(rule.ingress(), ingress)
          || (rule.mark() != 0 && rule.mark() != mark)) {
        continue;
      }
      if (covers(rule.flow(), flow)) {
        if (take(new Entry(rule.table(), scope), flow, mark, edited(dscp, edit), met, ways)) {
          return ways;
        }
      } else if (covers(flow, rule.flow())) {
        ways.addAll(onward(scope, rule.flow(), ingress, dscp, met));
      }
    }
    take(new Entry(BASE, scope), flow, mark, edited(dscp, edit), met, ways);
    return ways;
  }

  /** Adds an entry's ways, and tells whether it has a route throughout, which ends the lookup. */
  private boolean take(
      Entry entry, Flow flow, int mark, int dscp, Consumer<Entry> met, Set<Way> ways) {
    Set<NextHop> before = transition.installedHops(entry);
    Set<NextHop> after = transition.wanted().hops(entry.table(), entry.scope());
    met.accept(entry);
    add(before, entry.scope(), flow, mark, dscp, ways);
    add(after, entry.scope(), flow, mark, dscp, ways);
    return !before.isEmpty() && !after.isEmpty();
  }

  private void add(Set<NextHop> hops, Scope scope, Flow flow, int mark, int dscp, Set<Way> ways) {
    for (NextHop hop : hops) {
      ways.add(
          new Way(
              hop,
              edited(dscp, edit(PacketEdit.Hook.LEAVING, scope, null, mark, dscp, hop)),
              flow));
    }
  }

  /** Edits for single flows only give priority, and choose no table. */
  private @Nullable PacketEdit edit(
      PacketEdit.Hook hook,
      Scope scope,
      @Nullable String ingress,
      int mark,
      int dscp,
      @Nullable NextHop hop) {
    for (PacketEdit edit : transition.wanted().state().edits()) {
      if (edit.hook() == hook
          && edit.flow() == null
          && holds(edit.ingress(), ingress)
          && holds(edit.egress(), hop == null ? null : hop.interfaceName())
          && holds(edit.mark(), mark)
          && holds(edit.dscp(), dscp)
          && (edit.nextHops() == null || edit.nextHops().contains(hop))
          && (edit.destinations() == null
              || edit.destinations().stream()
                  .anyMatch(prefix -> prefix.contains(scope.destination())))) {
        return edit;
      }
    }
    return null;
  }

  private static int edited(int dscp, @Nullable PacketEdit edit) {
    return edit == null ? dscp : Objects.requireNonNullElse(edit.setDscp(), dscp);
  }

  private static boolean holds(@Nullable Object condition, @Nullable Object value) {
    return condition == null || condition.equals(value);
  }

  private static boolean serves(Rule rule, Scope scope) {
    return rule.flow().to().contains(scope.destination())
        || scope.destination().contains(rule.flow().to());
  }

  private static boolean covers(Flow wide, Flow narrow) {
    return wide.from().contains(narrow.from())
        && wide.to().contains(narrow.to())
        && (wide.protocol() == 0 || wide.protocol() == narrow.protocol())
        && (wide.sourcePort() == 0 || wide.sourcePort() == narrow.sourcePort())
        && (wide.destinationPort() == 0 || wide.destinationPort() == narrow.destinationPort());
  }
}
