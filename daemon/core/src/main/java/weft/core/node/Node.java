package weft.core.node;

import java.util.List;
import java.util.random.RandomGenerator;
import weft.core.config.RouterSettings;
import weft.core.host.Host;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.report.Counters;
import weft.core.report.Notices;
import weft.core.time.Scheduler;
import weft.core.wire.Message;

/**
 * What all parts of a router may read: the clock, the settings and who the node is. Through it they
 * can also count and log, but can neither change the node nor reach its host.
 */
public final class Node {
  private final Scheduler scheduler;
  private final RandomGenerator random;
  private final Counters counters = new Counters();
  private final Notices notices;
  private final Memory memory;
  private final int run;
  private final NodeState state;

  public Node(NodeState state, Memory memory, Host host, RandomGenerator random) {
    this.state = state;
    this.memory = memory;
    this.random = random;
    this.scheduler = new Scheduler(host::nowNanos);
    this.notices = new Notices(host::nowNanos, host::notice, counters);
    this.run = random.nextInt();
  }

  public Scheduler scheduler() {
    return scheduler;
  }

  public long now() {
    return scheduler.now();
  }

  public RandomGenerator random() {
    return random;
  }

  /** A random time from zero up to {@code nanos}. */
  public long jitter(long nanos) {
    return random.nextLong(nanos + 1);
  }

  /** The pause that work which can wait should take: this one, or longer under {@link Overload}. */
  public long unhurried(long pauseNanos) {
    return Math.max(pauseNanos, state.overload.pause());
  }

  public Counters counters() {
    return counters;
  }

  public Notices notices() {
    return notices;
  }

  /** Tells this run of the daemon from the others. */
  public int run() {
    return run;
  }

  public RouterSettings settings() {
    return state.settings;
  }

  /** The router ID; 0.0.0.0 until an interface has an address. */
  public Address id() {
    return state.id;
  }

  public boolean identified() {
    return !id().equals(Address.ANY);
  }

  /** The addresses that it has given itself. */
  public List<Address> ownAddresses() {
    return state.ownAddresses;
  }

  /** While true, the kernel and the mesh still hold the last run's word, and this one says none. */
  public boolean warmingUp() {
    return state.warmingUp;
  }

  /** A new message of this node's own. */
  public Message message(int type, long validityNanos, int ttl, Bytes body) {
    return new Message(type, validityNanos, id(), ttl, 0, memory.nextMessageSequence(), body);
  }

  /** Counts and reports what a bounded table turns away. */
  public void refuse(String limit) {
    counters.count("refused." + limit);
    notices.warn(
        "limit",
        "limits."
            + limit
            + " is reached, so newcomers are ignored; raise it if the mesh is that large");
  }
}
