package weft.core.forwarding;

import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.net.Prefix;
import weft.core.net.Scope;

/**
 * Everything that the forwarding plane should hold. Nobody changes the collections once a state is
 * built.
 *
 * @param tables by number. {@link #BASE} is the host's main table. The others are policy tables,
 *     which only {@code rules} lead to and which never shadow the host: a lookup falls through to
 *     the next rule unless the policy table's route would also have won in the main table
 * @param groups next-hop groups by a number of the router's choosing
 * @param edits applied in order; the first that matches a packet at each hook is the only one
 * @param meters flows whose bytes are counted, by a number of the router's choosing
 * @param watched traffic to or from addresses in these prefixes is reported as use
 * @param silenced interfaces on which nothing may leave but the router's own datagrams
 */
public record ForwardingState(
    Map<Integer, Table> tables,
    List<Rule> rules,
    Map<Integer, Group> groups,
    List<PacketEdit> edits,
    Map<Integer, Flow> meters,
    List<Prefix> watched,
    Set<String> silenced) {
  public static final int BASE = 0;

  public static final ForwardingState EMPTY =
      new ForwardingState(Map.of(), List.of(), Map.of(), List.of(), Map.of(), List.of(), Set.of());

  /** One routing table; the name is for people. */
  public record Table(String name, Map<Scope, Target> routes) {}

  /**
   * Next hops that many routes of one address family share, so that one write moves them all.
   *
   * @param sticky whether busy flows keep their next hop when weights change, for as long as it
   *     stays in the group
   */
  public record Group(List<NextHop> hops, boolean sticky) {}

  /** The routes of one table; none if there is no such table. */
  public Map<Scope, Target> routes(int table) {
    Table found = tables.get(table);
    return found == null ? Map.of() : found.routes();
  }

  /** The next hops that a route with this target sends packets to, its backups aside. */
  public List<NextHop> hops(Target target) {
    if (target instanceof Target.Via via) {
      return via.hops();
    }
    Group group = target instanceof Target.ViaGroup via ? groups.get(via.group()) : null;
    return group == null ? List.of() : group.hops();
  }
}
