package weft.linux.route;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.forwarding.Flow;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.Rule;
import weft.core.net.Scope;

/**
 * The writes that bring the kernel's rules into order: first all additions, then all removals.
 *
 * <p>Weft's tables stand in for main, so its rules must follow the operator's, which {@code ip
 * rule} numbers from 32765 downwards. They therefore share one priority, at which the kernel keeps
 * them in the order of their addition. A rule moves to the end by being added again before its old
 * copy is removed.
 */
record RulePlan(List<PolicyRule> added, List<PolicyRule> removed) {
  /** The rules for a state, each with its rank. */
  static Map<PolicyRule, Integer> wanted(Layout layout, int protocol, ForwardingState state) {
    List<Rule> rules = new ArrayList<>(state.rules());
    if (layout.baseRule() && layout.baseTable() != Layout.MAIN_TABLE) {
      for (boolean v6 : new boolean[] {false, true}) {
        Set<Scope> scopes = state.routes(ForwardingState.BASE).keySet();
        if (scopes.stream().anyMatch(scope -> scope.v6() == v6)) {
          rules.add(new Rule(Rule.MAX_RANK + 1, Flow.any(v6), null, 0, ForwardingState.BASE));
        }
      }
    }
    Map<PolicyRule, Integer> ranks = new LinkedHashMap<>();
    for (Rule rule : rules) {
      String ingress = rule.ingress();
      PolicyRule wanted =
          new PolicyRule(
              protocol,
              layout.rulePriority(),
              rule.flow(),
              ingress == null ? "" : ingress,
              rule.mark() << Integer.numberOfTrailingZeros(layout.markMask()),
              rule.mark() == 0 ? 0 : layout.markMask(),
              layout.table(rule.table()),
              PolicyRule.NONE);
      ranks.merge(wanted, rule.rank(), Math::min);
    }
    if (layout.baseRule() && layout.defaultTable() != Layout.MAIN_TABLE) {
      for (Scope scope : state.routes(ForwardingState.BASE).keySet()) {
        if (scope.destination().length() == 0) {
          ranks.putIfAbsent(
              new PolicyRule(
                  protocol,
                  layout.rulePriority(),
                  Flow.any(scope.v6()),
                  "",
                  0,
                  0,
                  layout.defaultTable(),
                  PolicyRule.NONE),
              Rule.MAX_RANK + 2);
        }
      }
    }
    return ranks;
  }

  /**
   * Puts a first round before the rules, in which default routes do not count and main comes last.
   * The host's routes then win over a default route without a throw route for each of them.
   */
  static Map<PolicyRule, Integer> defaultsLast(Map<PolicyRule, Integer> rules) {
    Map<PolicyRule, Integer> ranks = new LinkedHashMap<>(rules);
    rules.forEach(
        (rule, rank) -> {
          int length = ForeignRoutes.longestDefault(rule.v6());
          ranks.put(rule.suppressing(length), rank - 2 * Rule.MAX_RANK);
          ranks.put(
              new PolicyRule(
                  rule.protocol(),
                  rule.priority(),
                  Flow.any(rule.v6()),
                  "",
                  0,
                  0,
                  Layout.MAIN_TABLE,
                  length),
              -1);
        });
    return ranks;
  }

  /** {@code held} lists everybody's rules, in the kernel's order. */
  static RulePlan between(List<PolicyRule> held, Map<PolicyRule, Integer> wanted, int protocol) {
    RulePlan plan = new RulePlan(new ArrayList<>(), new ArrayList<>());
    for (boolean v6 : new boolean[] {false, true}) {
      List<PolicyRule> own = new ArrayList<>();
      Map<PolicyRule, Integer> places = new HashMap<>();
      for (PolicyRule rule : held) {
        if (rule.v6() == v6 && rule.protocol() == protocol) {
          places.put(rule, own.size());
          own.add(rule);
        } else if (rule.v6() == v6) {
          places.keySet().removeIf(earlier -> earlier.priority() == rule.priority());
        }
      }
      List<PolicyRule> order = new ArrayList<>(wanted.keySet());
      order.removeIf(rule -> rule.v6() != v6);
      order.sort(
          Comparator.comparingInt((PolicyRule rule) -> wanted.getOrDefault(rule, 0))
              .thenComparingInt(rule -> places.getOrDefault(rule, Integer.MAX_VALUE)));
      plan.arrange(own, order, places);
    }
    return plan;
  }

  private void arrange(
      List<PolicyRule> own, List<PolicyRule> order, Map<PolicyRule, Integer> places) {
    List<Integer> kept = new ArrayList<>();
    for (PolicyRule rule : order) {
      int place = places.getOrDefault(rule, -1);
      if (place <= (kept.isEmpty() ? -1 : kept.get(kept.size() - 1))) {
        break;
      }
      kept.add(place);
    }
    for (int hit = firstHit(own, kept); hit >= 0; hit = firstHit(own, kept)) {
      kept.subList(hit, kept.size()).clear();
    }
    Set<Integer> staying = new HashSet<>(kept);
    added.addAll(order.subList(kept.size(), order.size()));
    for (int place = 0; place < own.size(); place++) {
      if (!staying.contains(place)) {
        removed.add(own.get(place));
      }
    }
  }

  /** The first kept rule that the removal of a later, wider rule would hit instead; or -1. */
  private static int firstHit(List<PolicyRule> own, List<Integer> kept) {
    Set<Integer> staying = new HashSet<>(kept);
    for (int i = 0; i < kept.size(); i++) {
      for (int later = kept.get(i) + 1; later < own.size(); later++) {
        if (own.get(later).selects(own.get(kept.get(i))) && !staying.contains(later)) {
          return i;
        }
      }
    }
    return -1;
  }
}
