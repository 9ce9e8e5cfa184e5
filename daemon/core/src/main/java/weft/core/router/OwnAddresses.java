package weft.core.router;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.core.host.Host;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.node.Memory;
import weft.core.node.Node;
import weft.core.node.NodeState;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.topology.Database;
import weft.core.topology.NodeRecord;

/**
 * The addresses that a node gives itself from {@code address-from}. Each is drawn once and stored.
 * If a reachable node claims it too, it is drawn again; a new address gives way sooner than one
 * that is in service, so that only the newcomer moves.
 */
final class OwnAddresses {
  /** Long enough for a node that has just started to learn the mesh. */
  private static final long NEW_FOR = Nanos.MINUTE;

  /** A former ID of this node's own claims the address until its goodbye has spread. */
  private static final long NEW_WAIT = Nanos.SECOND;

  /** Long enough for the other node to wait, move and say so. */
  private static final long SETTLED_WAIT = 5 * NEW_WAIT;

  /** A prefix has room for fewer nodes than this, or is so large that a draw seldom fails. */
  private static final int MOST_TRIES = 1 << 16;

  private final Node node;
  private final Memory memory;
  private final Host host;
  private final NodeState state;
  private final Database database;
  private final Predicate<Address> reachable;
  private final Runnable changed;
  private final Timer dispute;
  private long drawnAt = Nanos.LONG_AGO;

  OwnAddresses(
      Node node,
      NodeState state,
      Host host,
      Memory memory,
      Database database,
      Predicate<Address> reachable,
      Runnable changed) {
    this.node = node;
    this.memory = memory;
    this.host = host;
    this.state = state;
    this.database = database;
    this.reachable = reachable;
    this.changed = changed;
    this.dispute = node.scheduler().timer(this::settle);
  }

  void takeUpSettings() {
    List<Address> addresses = new ArrayList<>();
    for (Prefix pool : node.settings().addressFrom()) {
      stored(pool).or(() -> draw(pool)).ifPresent(addresses::add);
    }
    host.assign(Set.copyOf(addresses));
    if (!addresses.equals(node.ownAddresses())) {
      state.setOwnAddresses(List.copyOf(addresses));
      addresses.forEach(
          address -> node.notices().info("own-address", "this node has the address " + address));
      database.records().values().forEach(this::inspect);
      changed.run();
    }
  }

  /** A node has said something new. */
  void inspect(NodeRecord record) {
    if (node.settings().addressFrom().stream().anyMatch(pool -> disputes(record, pool))) {
      long wait = node.now() - drawnAt < NEW_FOR ? NEW_WAIT : SETTLED_WAIT;
      dispute.within(wait + node.jitter(NEW_WAIT));
    }
  }

  private void settle() {
    for (Prefix pool : node.settings().addressFrom()) {
      database.records().values().stream()
          .filter(record -> reachable.test(record.id()) && disputes(record, pool))
          .findFirst()
          .ifPresent(
              rival -> {
                node.notices()
                    .warn(
                        "address-taken",
                        rival.id()
                            + " has this node's address in "
                            + pool
                            + ", so it draws another");
                memory.put(key(pool), null);
              });
    }
    takeUpSettings();
    // A claim from out of reach may come into reach with no word from its node.
    database.records().values().forEach(this::inspect);
  }

  private boolean disputes(NodeRecord record, Prefix pool) {
    return stored(pool)
        .filter(own -> claims(record, pool).anyMatch(claim -> claim.contains(own)))
        .isPresent();
  }

  /** What another node has inside the pool. A route to all of the pool takes nothing from it. */
  private Stream<Prefix> claims(NodeRecord record, Prefix pool) {
    Stream<Address> addresses =
        Stream.concat(Stream.of(record.id()), record.current().aliases().stream());
    return Stream.concat(
            addresses.map(Prefix::host),
            record.current().prefixes().stream().map(Scope::destination))
        .filter(
            claim -> !record.id().equals(node.id()) && pool.contains(claim) && !claim.equals(pool));
  }

  private Optional<Address> stored(Prefix pool) {
    return memory.address(key(pool)).filter(pool::contains);
  }

  /** The first free address from a random one on, but not the pool's first or last. */
  private Optional<Address> draw(Prefix pool) {
    Set<Prefix> taken =
        database.records().values().stream()
            .flatMap(record -> claims(record, pool))
            .collect(Collectors.toSet());
    Set<Integer> lengths = taken.stream().map(Prefix::length).collect(Collectors.toSet());
    Address first = pool.network();
    long size = 1L << Math.min(Long.SIZE - 2, first.bitLength() - pool.length());
    long start = node.random().nextLong(size - 2);
    for (int tried = 0; tried < Math.min(size - 2, MOST_TRIES); tried++) {
      Address address =
          new Address(first.v6(), first.high(), first.low() + 1 + (start + tried) % (size - 2));
      if (lengths.stream().noneMatch(length -> taken.contains(new Prefix(address, length)))) {
        memory.put(key(pool), address.toString());
        drawnAt = node.now();
        return Optional.of(address);
      }
    }
    node.notices()
        .warn(
            "address-taken",
            "no address in " + pool + " is free; give address-from a shorter prefix");
    dispute.within(NEW_FOR);
    return Optional.empty();
  }

  private static String key(Prefix pool) {
    return pool.v6() ? "address.ipv6" : "address.ipv4";
  }
}
