package weft.linux;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.forwarding.Flow;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.forwarding.Rule;
import weft.core.forwarding.Target;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;

/** Writes forwarding states briefly. A next hop is written "10.0.0.2 a", or "10.0.0.2 a 3". */
public final class States {
  private final Map<Integer, ForwardingState.Table> tables = new HashMap<>();
  private final List<Rule> rules = new ArrayList<>();
  private final Map<Integer, ForwardingState.Group> groups = new HashMap<>();
  private final List<PacketEdit> edits = new ArrayList<>();
  private final Map<Integer, Flow> meters = new HashMap<>();
  private final List<Prefix> watched = new ArrayList<>();
  private final Set<String> silenced = new HashSet<>();

  public static NextHop hop(String text) {
    String[] words = text.split(" ");
    int weight = words.length > 2 ? Integer.parseInt(words[2]) : 1;
    return new NextHop(words[1], Address.parse(words[0]), weight);
  }

  public static List<NextHop> hops(String... texts) {
    return List.of(texts).stream().map(States::hop).toList();
  }

  public static Target via(String... hops) {
    return new Target.Via(hops(hops), List.of());
  }

  public States route(String scope, String... hops) {
    return route(ForwardingState.BASE, scope, via(hops));
  }

  public States route(int table, String scope, Target target) {
    tables
        .computeIfAbsent(table, number -> new ForwardingState.Table("t" + number, new HashMap<>()))
        .routes()
        .put(Scope.parse(scope), target);
    return this;
  }

  public States rule(Rule rule) {
    rules.add(rule);
    return this;
  }

  public States rule(int rank, String ingress, int table) {
    return rule(new Rule(rank, Flow.any(false), ingress, 0, table));
  }

  public States group(int number, boolean sticky, String... hops) {
    groups.put(number, new ForwardingState.Group(hops(hops), sticky));
    return this;
  }

  public States edit(PacketEdit edit) {
    edits.add(edit);
    return this;
  }

  public States meter(int number, Flow flow) {
    meters.put(number, flow);
    return this;
  }

  public States watch(String prefix) {
    watched.add(Prefix.parse(prefix));
    return this;
  }

  public States silence(String name) {
    silenced.add(name);
    return this;
  }

  public ForwardingState build() {
    return new ForwardingState(tables, rules, groups, edits, meters, watched, silenced);
  }
}
