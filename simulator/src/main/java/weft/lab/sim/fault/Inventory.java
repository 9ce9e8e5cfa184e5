package weft.lab.sim.fault;

import com.typesafe.config.Config;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.host.Host;
import weft.core.report.Request;
import weft.core.router.Router;

/**
 * The number of entries in each collection inside a router, by class and field. It is taken by
 * reflection, so a new table, in the core or in any mode, is watched without being registered.
 */
final class Inventory {
  /** Parts that remember what is gone for many minutes, by design. */
  private static final Set<String> SLOW =
      Set.of(
          "Announcer",
          "Database",
          "EtxRoutes",
          "FormerLinks",
          "GraphBuilder",
          "NodeRecord",
          "Authenticator",
          "RouteTable",
          "Route",
          "Networks");

  /**
   * Parts that a fresh mesh sets no bound for. Most have an entry for each fixed name or port ever
   * used, or a window of samples. A mode's plan is made anew from each view, by measurements that
   * differ from run to run.
   */
  private static final Set<String> UNBOUND =
      Set.of("Airtime", "Capacity", "Counters", "Notices", "Memory", "Pacer", "Peer", "Plan");

  /** Choices among a node's links that are made only when needed, or that stick to the last. */
  private static final Set<String> CHOICES =
      Set.of("Outlets.chosen", "RelaySet.relays", "Groups.groups", "Group.hops");

  /** Lists of a fixed greatest size that are kept for good, to spare the disk. */
  private static final Set<String> KEPT = Set.of("Networks.nodes", "Networks.earlierNodes");

  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields =
              Stream.of(type.getDeclaredFields())
                  .filter(
                      field ->
                          !Modifier.isStatic(field.getModifiers())
                              && !field.getType().isPrimitive())
                  .toList();
          fields.forEach(field -> field.setAccessible(true));
          return fields;
        }
      };

  private final Set<String> skipped;
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<String, Integer> sizes = new TreeMap<>();

  private Inventory(Set<String> skipped) {
    this.skipped = skipped;
  }

  /** The sizes at all running nodes, under names like "n1 Database.records". */
  static Map<String, Integer> of(Rig rig, boolean withSlow) {
    Map<String, Integer> all = new TreeMap<>();
    for (Site site : rig.world.running()) {
      Set<String> skipped = new HashSet<>(UNBOUND);
      if (!withSlow) {
        skipped.addAll(SLOW);
        // A timer runs for as long as a lost route, a proven neighbour or a flap is remembered.
        if (site.variant.onDemand() || rig.world.keyed() || damps(rig, site)) {
          skipped.add("Scheduler");
        }
      }
      Inventory inventory = new Inventory(skipped);
      // The gauges make a router build the views that it otherwise builds only on demand.
      rig.ask(site, Router::gauges);
      inventory.visit(rig.ask(site, router -> router));

      inventory.sizes.keySet().removeAll(CHOICES);
      inventory.sizes.keySet().removeAll(KEPT);
      inventory.sizes.forEach((table, size) -> all.put(site + " " + table, size));
    }
    return all;
  }

  private static boolean damps(Rig rig, Site site) {
    return rig
        .ask(site, router -> router.command(Request.of("show neighbors")).table("neighbors"))
        .stream()
        .anyMatch(link -> link.get("costFactor") != null);
  }

  /** Returns the entries of a collection, with those of the collections directly inside it. */
  private int visit(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      return visit(map.values());
    }
    if (value instanceof Object[] slots) {
      return visit(Stream.of(slots).filter(Objects::nonNull).toList());
    }
    if (value instanceof Collection<?> items) {
      int entries = items.size();
      for (Object item : items) {
        entries += visit(item);
      }
      return entries;
    }
    if (value != null && isPart(value) && seen.add(value)) {
      for (Field field : FIELDS.get(value.getClass())) {
        int entries = visit(read(field, value));
        if (entries > 0 && !value.getClass().isRecord()) {
          sizes.merge(
              value.getClass().getSimpleName() + "." + field.getName(), entries, Integer::sum);
        }
      }
    }
    return 0;
  }

  /** The JDK's classes are in named modules. A lambda leads to no part of its own. */
  private boolean isPart(Object value) {
    Class<?> type = value.getClass();
    return !type.getModule().isNamed()
        && !(value instanceof Config)
        && !type.isSynthetic()
        && !(value instanceof Host || value instanceof Enum<?>)
        && !skipped.contains(type.getSimpleName());
  }

  private static @Nullable Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
