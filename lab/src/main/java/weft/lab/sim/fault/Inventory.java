package weft.lab.sim.fault;

import java.util.Collection;
import java.util.Collections;
import com.typesafe.config.Config;
import java.lang.reflect.Field;
import weft.core.host.Host;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import java.util.Set;
import java.util.stream.Stream;
import java.util.TreeMap;
/**
 * The number of entries in each collection inside a router, by class and field. It is taken by
 * reflection, so a new table, in the core or in any mode, is watched without being registered.
 */
final class Inventory {
  /** Parts that remember what is gone for many minutes, by design. */
  private static final Set<String> SLOW =
      Set.of("Announcer", "Database", "GraphBuilder", "NodeRecord", "Authenticator", "RouteTable", "Route", "Networks");

  /** Parts with an entry for each kind of event that ever happened, or for each stored name. */
  private static final Set<String> BY_KIND = Set.of("Counters", "Notices", "Memory");

  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields =
              Stream.of(type.getDeclaredFields())
                  .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.getType().isPrimitive())
                  .toList();
          fields.forEach(field -> field.setAccessible(true));
          return fields;
        }
      };

  private final boolean withSlow;
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<String, Integer> sizes = new TreeMap<>();

  private Inventory(boolean withSlow) {
    this.withSlow = withSlow;
  }

  /** The sizes at all running nodes, under names like "n1 Database.records". */
  static Map<String, Integer> of(Rig rig, boolean withSlow) {
    Map<String, Integer> all = new TreeMap<>();
    for (Site site : rig.world.running()) {
      Inventory inventory = new Inventory(withSlow);
      inventory.visit(rig.ask(site, router -> router));
      if (site.variant.onDemand() && !withSlow) {
        // Timers run for as long as a lost route is remembered.
        inventory.sizes.remove("Scheduler.pending");
      }
      inventory.sizes.forEach((table, size) -> all.put(site + " " + table, size));
    }
    return all;
  }

  /** Returns the entries of a collection, with those of the collections directly inside it. */
  private int visit(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      return visit(map.values());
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
          sizes.merge(value.getClass().getSimpleName() + "." + field.getName(), entries, Integer::sum);
        }
      }
    }
    return 0;
  }

  /** The JDK's classes are in named modules. A lambda leads to no part of its own. */
  private boolean isPart(Object value) {
    Class<?> type = value.getClass();
    return !type.getModule().isNamed() && !(value instanceof Config)
        
        && !type.isSynthetic()
        && !(value instanceof Host || value instanceof Enum<?>)
        && !BY_KIND.contains(type.getSimpleName())
        && (withSlow || !SLOW.contains(type.getSimpleName()));
  }

  private static @Nullable Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
