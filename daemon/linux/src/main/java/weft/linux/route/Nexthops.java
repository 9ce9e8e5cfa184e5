package weft.linux.route;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.Target;
import weft.linux.libc.ErrnoException;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.netlink.Request;
import weft.linux.report.Diagnostics;
import weft.linux.report.Diagnostics.Counter;
import weft.linux.route.NexthopObject.Group;
import weft.linux.route.NexthopObject.Single;

/** Keeps a kernel nexthop group for each group of the state, under an id that stays the same. */
final class Nexthops {
  private static final int IDS_PER_PROTOCOL = 10_000;

  /** A route's next hop may weigh 256, but Linux 6.1 refuses that in a group. */
  private static final int FULL_WEIGHT = 255;

  private record Write(int id, NexthopObject object) {}

  /**
   * The kernel cannot change a group's type. {@code v6} is the family of the routes that use it.
   */
  private record Identity(int number, boolean v6, boolean resilient) {}

  private final NetlinkSocket socket;
  private final int protocol;
  private final Diagnostics diagnostics;
  private final BiConsumer<String, ErrnoException> refused;
  private final Map<Integer, NexthopObject> held = new HashMap<>();
  private final Set<Integer> foreignIds = new HashSet<>();
  private final Set<Integer> inUse = new HashSet<>();
  private final OwnSockets ownSockets = new OwnSockets();
  private Map<Identity, Integer> ids = new HashMap<>();
  private boolean supported = true;
  private boolean resilientSupported = true;

  Nexthops(
      NetlinkSocket socket,
      int protocol,
      Diagnostics diagnostics,
      BiConsumer<String, ErrnoException> refused) {
    this.socket = socket;
    this.protocol = protocol;
    this.diagnostics = diagnostics;
    this.refused = refused;
  }

  void read() {
    held.clear();
    foreignIds.clear();
    try {
      for (NexthopObject.Found found : socket.dump(NexthopObject.dump(), NexthopObject::read)) {
        if (found.protocol() == protocol) {
          held.put(found.id(), found.object());
        } else {
          foreignIds.add(found.id());
        }
      }
    } catch (ErrnoException failure) {
      if (failure.errno() != ErrnoException.EOPNOTSUPP) {
        throw failure;
      }
      supported = false;
    }
    ids.values().retainAll(held.keySet());
  }

  /** Notes another program's object; false for one of Weft's, which calls for a {@link #read}. */
  boolean heard(NexthopObject.Found found, boolean added) {
    if (found.protocol() == protocol || held.containsKey(found.id())) {
      return false;
    }
    if (added) {
      foreignIds.add(found.id());
    } else {
      foreignIds.remove(found.id());
    }
    return true;
  }

  /** Writes the groups, and returns the ids of those that the kernel now holds, by number. */
  Map<Integer, Integer> write(ForwardingState state, Devices devices) {
    Map<Integer, ForwardingState.Group> groups = state.groups();
    inUse.clear();
    if (groups.isEmpty() || !supported) {
      ids.clear();
      return Map.of();
    }
    Map<Integer, List<Hop>> hops = new TreeMap<>();
    groups.forEach((number, group) -> hops.put(number, devices.resolve(group.hops())));
    Set<Integer> v6 = usedByIpv6(state);
    Map<Single, Integer> singles = writeSingles(hops);
    Map<Integer, Integer> twins = new HashMap<>();
    Map<Identity, Integer> chosen = new HashMap<>();
    List<Write> writes = new ArrayList<>();
    hops.forEach(
        (number, members) -> {
          Map<Integer, Integer> weights = new TreeMap<>();
          for (Hop hop : members) {
            weights.put(singles.getOrDefault(single(hop), 0), Math.min(FULL_WEIGHT, hop.weight()));
          }
          weights.keySet().retainAll(held.keySet());
          if (!weights.isEmpty()) {
            boolean sticky = Objects.requireNonNull(groups.get(number)).sticky();
            Group group = new Group(weights, sticky && resilientSupported);
            Identity identity = new Identity(number, v6.contains(number), group.resilient());
            if (identity.resilient && !identity.v6 && weights.size() == 1) {
              int only = weights.keySet().iterator().next();
              int twin = twins.computeIfAbsent(only, this::writeTwin);
              group = new Group(new TreeMap<>(Map.of(only, FULL_WEIGHT, twin, 1)), true);
            }
            int id = claim(identity, group);
            chosen.put(identity, id);
            if (!group.equals(held.get(id))) {
              writes.add(new Write(id, group));
            }
          }
        });
    ids = chosen;
    Set<Integer> failed = send(writes);
    Map<Integer, Integer> usable = new HashMap<>();
    ids.values().removeAll(failed);
    ids.forEach((identity, id) -> usable.put(identity.number, id));
    return usable;
  }

  /**
   * Keeps the flows of the host's own sockets on their next hops. A socket caches its route, so its
   * bucket looks idle; writing a group again as it is makes it look the route up. One write does
   * that for all of IPv4.
   */
  void pinOwnFlows() {
    List<Write> writes = new ArrayList<>();
    boolean v4Done = false;
    for (Map.Entry<Identity, Integer> entry : ids.entrySet()) {
      Identity identity = entry.getKey();
      NexthopObject group = held.get(entry.getValue());
      if (identity.resilient && group != null && (identity.v6 || !v4Done)) {
        v4Done |= !identity.v6;
        writes.add(new Write(entry.getValue(), group));
      }
    }
    if (!writes.isEmpty() && ownSockets.busy()) {
      socket.batch(
          writes,
          write -> write.object.write(write.id, protocol, Request.REPLACE),
          (write, error) -> refused.accept("refresh nexthop " + write.id, error));
    }
  }

  /** Removes what the last {@link #write} did not need, once no route uses it. */
  void sweep() {
    List<Integer> unused = new ArrayList<>(held.keySet());
    unused.removeAll(inUse);
    unused.sort(Comparator.comparing(id -> held.get(id) instanceof Single));
    socket.batch(
        unused,
        NexthopObject::remove,
        (id, error) -> {
          if (error.errno() != ErrnoException.ENOENT) {
            refused.accept("remove nexthop " + id, error);
          }
        });
    held.keySet().retainAll(inUse);
    diagnostics.count(Counter.NEXTHOPS_REMOVED, unused.size());
  }

  /** The members do not tell, since those of an IPv4 group may be of either family. */
  private static Set<Integer> usedByIpv6(ForwardingState state) {
    Set<Integer> numbers = new HashSet<>();
    for (ForwardingState.Table table : state.tables().values()) {
      table
          .routes()
          .forEach(
              (scope, target) -> {
                if (scope.v6() && target instanceof Target.ViaGroup via) {
                  numbers.add(via.group());
                }
              });
    }
    return numbers;
  }

  private Map<Single, Integer> writeSingles(Map<Integer, List<Hop>> hops) {
    Map<Single, Integer> singles = new HashMap<>();
    held.forEach(
        (id, object) -> {
          if (object instanceof Single single) {
            singles.merge(single, id, Math::min);
          }
        });
    List<Write> writes = new ArrayList<>();
    for (List<Hop> members : hops.values()) {
      for (Hop hop : members) {
        Integer id = singles.get(single(hop));
        if (id == null) {
          id = freeId();
          singles.put(single(hop), id);
          writes.add(new Write(id, single(hop)));
        }
        inUse.add(id);
      }
    }
    send(writes);
    return singles;
  }

  /**
   * A second object for the same neighbour, under a higher id. IPv4 does not hash for a group of
   * one, so its buckets would all look idle, and running flows would move when a member joins.
   */
  private int writeTwin(int original) {
    NexthopObject single = Objects.requireNonNull(held.get(original));
    int id =
        held.keySet().stream()
            .filter(other -> other > original && single.equals(held.get(other)))
            .findFirst()
            .orElseGet(() -> freeIdFrom(original));
    inUse.add(id);
    if (!held.containsKey(id)) {
      send(List.of(new Write(id, single)));
    }
    return id;
  }

  /** The id that the group had, else that of an equal one from an earlier run, else a new one. */
  private int claim(Identity identity, Group group) {
    Integer id = ids.get(identity);
    if (id == null || !(held.get(id) instanceof Group)) {
      id =
          held.keySet().stream()
              .filter(old -> group.equals(held.get(old)))
              .filter(old -> !inUse.contains(old) && !ids.containsValue(old))
              .findFirst()
              .orElseGet(this::freeId);
    }
    inUse.add(id);
    return id;
  }

  private int freeId() {
    return freeIdFrom(protocol * IDS_PER_PROTOCOL);
  }

  private int freeIdFrom(int lowest) {
    int id = lowest;
    while (held.containsKey(id) || inUse.contains(id) || foreignIds.contains(id)) {
      id++;
    }
    return id;
  }

  /** Returns the ids that were refused. */
  private Set<Integer> send(List<Write> writes) {
    Set<Integer> failed = new HashSet<>();
    socket.batch(
        writes,
        write -> {
          int mode = held.containsKey(write.id) ? Request.REPLACE : Request.EXCLUSIVE;
          return write.object.write(write.id, protocol, Request.CREATE | mode);
        },
        (write, error) -> {
          failed.add(write.id);
          refused.accept("write nexthop " + write.id, error);
          // Linux before 5.13 answers in one of these two ways.
          if (error.reason().matches("Invalid group type|Unknown attribute type")) {
            resilientSupported = false;
            diagnostics.warn(
                "kernel-nexthops",
                "this kernel has no resilient nexthop groups, so running flows move when weights"
                    + " change; Linux 5.13 has them");
          }
        });
    for (Write write : writes) {
      if (!failed.contains(write.id)) {
        held.put(write.id, write.object);
      }
    }
    diagnostics.count(Counter.NEXTHOPS_WRITTEN, writes.size() - failed.size());
    return failed;
  }

  private static Single single(Hop hop) {
    return new Single(hop.index(), Objects.requireNonNull(hop.gateway()));
  }
}
