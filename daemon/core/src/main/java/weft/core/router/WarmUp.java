package weft.core.router;

import java.util.OptionalLong;
import weft.core.flood.Announcer;
import weft.core.link.Link;
import weft.core.link.Neighborhood;
import weft.core.node.Memory;
import weft.core.node.Node;
import weft.core.node.NodeState;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.topology.Database;

/**
 * The first moments after a restart that left routes in the kernel. Until the node has its links
 * and the database back, it changes no route and floods nothing, so the last run's word stays in
 * force.
 */
final class WarmUp {
  private static final String LINKS = "restart.links";

  /** How long it waits for neighbours when it does not know how many there were. */
  private static final long LISTEN = 600 * Nanos.MILLISECOND;

  private static final long LIMIT = 4 * Nanos.SECOND;

  /** olsrd cannot be asked for its database, and sends it whole about this often. */
  private static final long LIMIT_BESIDE_OLSRD = 12 * Nanos.SECOND;

  /** The TCs of far nodes come only with each eighth turn of olsrd's fisheye. */
  private static final long LIMIT_FOR_FAR_NODES = 60 * Nanos.SECOND;

  private final Node node;
  private final Memory memory;
  private final NodeState state;
  private final Neighborhood neighborhood;
  private final Database database;
  private final Announcer announcer;
  private final Runnable done;
  private final Timer check;
  private final long startedAt;
  private final OptionalLong expectedLinks;
  private boolean synchronised;

  WarmUp(
      Node node,
      NodeState state,
      Memory memory,
      Neighborhood neighborhood,
      Database database,
      Announcer announcer,
      boolean adopted,
      Runnable done) {
    this.node = node;
    this.memory = memory;
    this.state = state;
    this.neighborhood = neighborhood;
    this.database = database;
    this.announcer = announcer;
    this.done = done;
    this.check = node.scheduler().timer(this::check);
    this.startedAt = node.now();
    this.expectedLinks = memory.number(LINKS);
    memory.put(LINKS, null);
    state.setWarmingUp(adopted);
    linksChanged();
  }

  /** Leaves the next run a note of how many links to wait for. */
  void remember() {
    memory.put(
        LINKS, Long.toString(node.warmingUp() ? expectedLinks.orElse(linksUp()) : linksUp()));
  }

  void synchronised() {
    synchronised = true;
    linksChanged();
  }

  void linksChanged() {
    if (node.warmingUp()) {
      check.within(0);
    }
  }

  private long linksUp() {
    return neighborhood.links().stream().filter(Link::up).count();
  }

  private boolean overdue(long elapsed, boolean olsrd) {
    return elapsed >= (olsrd ? LIMIT_BESIDE_OLSRD : LIMIT)
        && (!olsrd || elapsed >= LIMIT_FOR_FAR_NODES || database.complete());
  }

  private void check() {
    long elapsed = node.now() - startedAt;
    boolean olsrd = neighborhood.links().stream().anyMatch(Link::foreign);
    boolean linked =
        expectedLinks.isPresent()
            ? linksUp() >= expectedLinks.getAsLong()
            : elapsed >= LISTEN && !olsrd;
    boolean informed = synchronised || node.settings().onDemand() || expectedLinks.orElse(1) == 0;
    if ((linked && informed) || overdue(elapsed, olsrd)) {
      state.setWarmingUp(false);
      neighborhood.restart();
      done.run();
    } else {
      if (linked && olsrd) {
        announcer.linksAreBack();
      }
      check.after(100 * Nanos.MILLISECOND);
    }
  }
}
