package weft.core.topology;

import static weft.core.topology.ShortestPathTree.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.core.config.ImportFilter;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Target;
import weft.core.graph.Arc;
import weft.core.net.Address;
import weft.core.net.DrawnId;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.wire.Advert;

/**
 * The ETX routes of both families, computed incrementally. They are those that a search over {@link
 * Views} gives, but the work is in proportion to a change and not to the mesh. When a node or a
 * prefix is forgotten, the computation starts anew.
 */
public final class EtxRoutes {
  private final Database database;
  private final int removals;
  private final NodeRecord self;
  private final ImportFilter imports;
  private final BitSet outdated = new BitSet();
  private final ShortestPathTree v4;
  private @Nullable ShortestPathTree v6;
  private Map<NextHop, Target> targets = Map.of();

  // Each prefix has a place. Published tables share these two, and other threads read those.
  private final Map<Scope, Integer> places = new ConcurrentHashMap<>();
  private Scope[] scopes = new Scope[0];

  /** By place, the node whose router ID it is, or none. */
  private int[] owners = new int[0];

  private final Map<Integer, List<Integer>> announcers = new HashMap<>();

  /** The nodes whose ID gets no route, and those whose ID is a drawn one. */
  private final BitSet denied = new BitSet();

  private final BitSet drawn = new BitSet();

  private EtxRoutes(Database database, NodeRecord self, ImportFilter imports) {
    this.database = database;
    this.removals = database.removals();
    this.self = self;
    this.imports = imports;
    this.v4 = new ShortestPathTree(new Adjacency(database, arc -> true), self.number);
  }

  /**
   * The routes for the present database, with {@code own} in place of one node's word, made from
   * the last ones where they help. Null if the node has parallel links, since the choice among
   * those depends on the whole mesh.
   */
  public static @Nullable EtxRoutes of(
      @Nullable EtxRoutes last, Database database, Address id, Advert own, ImportFilter imports) {
    NodeRecord self = database.record(id);
    if (self == null
        || own.links().stream().map(Advert.Link::neighbor).distinct().count()
            < own.links().size()) {
      return null;
    }
    if (last != null
        && last.current()
        && last.self.equals(self)
        && last.imports.equals(imports)
        && last.update(own)) {
      return last;
    }
    EtxRoutes routes = new EtxRoutes(database, self, imports);
    routes.update(own);
    return routes;
  }

  /** Whether the records still have the numbers that it knows them by. */
  public boolean current() {
    return removals == database.removals();
  }

  /** What a node says of itself has changed. */
  public void outdate(NodeRecord record) {
    outdated.set(record.number);
  }

  /** Tells whether every prefix that has a place is still announced. */
  private boolean update(Advert own) {
    List<NodeRecord> records = database.numbered();
    int known = v4.arcs.size();
    outdated.set(self.number);
    outdated.set(known, records.size());
    boolean inUse = true;
    for (int node = outdated.nextSetBit(0); node >= 0; node = outdated.nextSetBit(node + 1)) {
      NodeRecord record = records.get(node);
      if (node >= known) {
        int place = place(Scope.of(Prefix.host(record.id())));
        owners[place] = node;
        drawn.set(node, DrawnId.is(record.id()));
        denied.set(
            node, drawn.get(node) || !Announcements.routesId(record.id(), self.id(), imports));
      }
      inUse &= announce(record, node < known ? v4.arcs.said(node) : Advert.GONE);
    }
    update(v4, own);
    if (v6 != null) {
      update(v6, own);
    }
    outdated.clear();
    return inUse;
  }

  private void update(ShortestPathTree tree, Advert own) {
    List<NodeRecord> records = database.numbered();
    outdated.set(tree.arcs.size(), records.size());
    tree.arcs.grow();
    BitSet changed = new BitSet();
    outdated.stream()
        .forEach(
            node ->
                tree.arcs.set(
                    node, node == self.number ? own : records.get(node).current(), changed));
    tree.update(changed);
  }

  private boolean announce(NodeRecord record, Advert before) {
    Advert after = record.current();
    if (before.prefixes().equals(after.prefixes()) && before.aliases().equals(after.aliases())) {
      return true;
    }
    Integer node = record.number;
    List<Integer> former =
        Announcements.accepted(record.id(), before, self.id(), imports).stream()
            .map(this::place)
            .toList();
    former.forEach(
        place ->
            announcers.computeIfPresent(
                place, (same, nodes) -> nodes.remove(node) && nodes.isEmpty() ? null : nodes));
    for (Scope scope : Announcements.accepted(record.id(), after, self.id(), imports)) {
      announcers.computeIfAbsent(place(scope), absent -> new ArrayList<>(1)).add(node);
      if (scope.v6() && v6 == null) {
        v6 = new ShortestPathTree(new Adjacency(database, Arc::carriesV6), self.number);
      }
    }
    return former.stream().allMatch(announcers::containsKey);
  }

  private int place(Scope scope) {
    int next = places.size();
    int place = places.computeIfAbsent(scope, absent -> next);
    if (place == scopes.length) {
      scopes = Arrays.copyOf(scopes, 2 * place + 1);
      owners = Arrays.copyOf(owners, scopes.length);
    }
    if (place == next) {
      scopes[place] = scope;
      owners[place] = NONE;
    }
    return place;
  }

  public boolean reaches(Address id) {
    NodeRecord record = database.record(id);
    return record != null && v4.reaches(record.number);
  }

  /** The node at the end of an arc that {@link #routes} has named. */
  public Address farEnd(Arc arc) {
    return database.numbered().get(arc.to()).id();
  }

  /** {@code nextHop} gives that of an arc from this node for IPv4 or IPv6, while its link is up. */
  public RouteMap routes(BiFunction<Arc, Boolean, @Nullable NextHop> nextHop) {
    Map<NextHop, Target> last = targets;
    targets = new HashMap<>();
    @Nullable Target[] byV4 = byNeighbor(v4, arc -> nextHop.apply(arc, false), last);
    @Nullable Target[] byV6 =
        v6 == null ? byV4 : byNeighbor(v6, arc -> nextHop.apply(arc, true), last);
    int drawnRange = drawn.stream().anyMatch(v4::reaches) ? place(Scope.of(DrawnId.RANGE)) : NONE;
    @Nullable Target[] chosen = new Target[places.size()];
    for (int place = 0; place < chosen.length; place++) {
      int owner = owners[place];
      if (place == drawnRange) {
        chosen[place] = Target.Local.UNREACHABLE;
      } else if (owner != NONE && v4.reaches(owner)) {
        // No other node can claim the ID of one that is in reach.
        chosen[place] = denied.get(owner) ? null : towards(owner, v4, byV4);
      } else if (announcers.containsKey(place) && !DrawnId.is(scopes[place])) {
        ShortestPathTree tree = v6 != null && scopes[place].v6() ? v6 : v4;
        int nearest =
            announcers.get(place).stream()
                .reduce((one, other) -> tree.nearer(one, other) ? one : other)
                .orElseThrow();
        chosen[place] = towards(nearest, tree, scopes[place].v6() ? byV6 : byV4);
      }
    }
    return new RouteMap(scopes, places, chosen);
  }

  private static @Nullable Target towards(
      int node, ShortestPathTree tree, @Nullable Target[] byNeighbor) {
    return tree.firstHop(node) == NONE ? null : byNeighbor[tree.firstHop(node)];
  }

  private @Nullable Target[] byNeighbor(
      ShortestPathTree tree, Function<Arc, @Nullable NextHop> nextHop, Map<NextHop, Target> last) {
    @Nullable Target[] found = new Target[tree.arcs.size()];
    long[] own = tree.arcs.from(self.number);
    for (int i = 0; i < own.length; i++) {
      Arc arc =
          own[i] == Adjacency.ABSENT
              ? null
              : tree.arcs.arc(
                  self.number, Adjacency.to(own[i]), tree.arcs.said(self.number).links().get(i));
      NextHop hop = arc == null ? null : nextHop.apply(arc);
      if (arc != null && hop != null) {
        // The same object as before makes the comparison of tables quick.
        found[arc.to()] =
            targets.computeIfAbsent(hop, absent -> last.getOrDefault(hop, new Target.Via(hop)));
      }
    }
    return found;
  }
}
