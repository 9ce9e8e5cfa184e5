package weft.racarp.discovery;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.racarp.node.Node;
import weft.racarp.node.RacarpSettings;
import weft.racarp.route.Route;
import weft.racarp.route.RouteTable;

/**
 * This node's own discoveries, and the packets that wait for them. The repair of a known route goes
 * before the search for a new address in every limit, so a scan cannot starve running flows.
 */
public final class Searches {
  private static final int ICMP_RATE = 100;

  /** How much the rate limit may delay a search before it is given up. */
  private static final long MAX_DELAY = 3 * Nanos.SECOND;

  private static final class Search {
    final Address destination;
    final Address source;
    final boolean repair;
    final Deque<IpPacket> packets = new ArrayDeque<>(2);
    int nextTtl;
    int lastTtl;
    int wideAttempts;
    long dueAt;

    Search(IpPacket first, boolean repair) {
      this.destination = first.destination();
      this.source = first.source();
      this.repair = repair;
    }
  }

  private final Node node;
  private final RouteTable table;
  private final Requests requests;
  private final Improvements improvements;
  private final Map<Address, Search> repairs = new LinkedHashMap<>();
  private final Map<Address, Search> others = new LinkedHashMap<>();
  private final Allowance icmpAllowance = new Allowance(ICMP_RATE);
  private final Timer timer;
  private int queuedBytes;

  public Searches(Node node, RouteTable table, Requests requests, Improvements improvements) {
    this.node = node;
    this.table = table;
    this.requests = requests;
    this.improvements = improvements;
    this.timer = node.host().scheduler().timer(this::advance);
  }

  /** Holds a packet that has no route until one is found, or refuses it. */
  public void hold(IpPacket packet) {
    Search search = find(packet.destination());
    if (search != null) {
      enqueue(search, packet);
      return;
    }
    List<Route> known = table.covering(packet.destination(), shortestLength(packet.destination()));
    search = new Search(packet, !known.isEmpty());
    Map<Address, Search> searches = search.repair ? repairs : others;
    if (searches.size() >= node.settings().limits().searches()) {
      node.count("racarp.searches.refused");
      if (icmpAllowance.availableAt(Nanos.SECOND / ICMP_RATE) <= node.now()) {
        node.host()
            .notices()
            .warn(
                "racarp-limit",
                "too many addresses are searched for at once; stop the scan, or raise"
                    + " racarp.limits.searches");
      }
      refuse(packet);
      return;
    }
    // RFC 3561, section 6.4: a destination is first sought a little beyond where it was.
    RacarpSettings.Rings rings = node.settings().rings();
    int lastHops =
        search.repair && !known.get(0).paths().isEmpty()
            ? known.get(0).paths().get(0).hopCount()
            : 0;
    search.nextTtl =
        lastHops == 0
            ? Math.min(rings.ttlStart(), rings.diameter())
            : rings.limit(lastHops + rings.ttlIncrement());
    search.dueAt = node.now();
    searches.put(search.destination, search);
    enqueue(search, packet);
    node.count("racarp.searches");
    timer.by(Math.max(search.dueAt, requests.allowedAt(search.repair)));
  }

  private @Nullable Search find(Address destination) {
    return repairs.getOrDefault(destination, others.get(destination));
  }

  /** While a lost route is held, only it or a longer one would get the packets out. */
  private int shortestLength(Address destination) {
    Route held = table.lookup(destination);
    return held != null ? held.prefix().length() : node.coverage().shortestLength(destination);
  }

  private void enqueue(Search search, IpPacket packet) {
    RacarpSettings.Limits limits = node.settings().limits();
    int room = search.repair ? limits.queueBytes() : limits.queueBytes() / 2;
    if (search.packets.size() >= limits.queuePackets()
        || queuedBytes + packet.bytes().length() > room) {
      node.count("racarp.packets.overflowed");
    } else {
      search.packets.add(packet);
      queuedBytes += packet.bytes().length();
    }
  }

  /** Sends the packets that a route has been found for. */
  public void found(Route route) {
    if (route.prefix().length() == 32) {
      release(find(route.prefix().network()));
    } else {
      for (Search search : all()) {
        release(search);
      }
    }
  }

  private boolean release(@Nullable Search search) {
    Route route = search == null ? null : table.lookup(search.destination);
    if (search == null || route == null || !route.live()) {
      return false;
    }
    end(search);
    table.use(route);
    for (IpPacket packet : search.packets) {
      node.host().inject(packet.bytes());
    }
    improvements.found(route, search.destination, search.lastTtl);
    return true;
  }

  /** A new link may lead to what is sought, so nothing waits out its backoff. */
  public void linkGained() {
    for (Search search : all()) {
      if (search.lastTtl > 0) {
        search.dueAt = node.now();
        search.wideAttempts = Math.min(search.wideAttempts, node.settings().rings().retries());
        timer.within(0);
      }
    }
  }

  private void advance() {
    long now = node.now();
    for (Search search : all()) {
      if (search.dueAt > now) {
        timer.by(search.dueAt);
      } else if (!release(search)) {
        advance(search, now);
      }
    }
  }

  private void advance(Search search, long now) {
    RacarpSettings.Rings rings = node.settings().rings();
    long allowedAt = requests.allowedAt(search.repair);
    if (search.wideAttempts > rings.retries()
        || (allowedAt > now && now - search.dueAt >= MAX_DELAY)) {
      fail(search);
    } else if (allowedAt > now) {
      timer.by(allowedAt);
    } else {
      int ttl = search.nextTtl;
      requests.send(
          search.destination,
          search.source,
          new Demand(shortestLength(search.destination), null, false, false),
          ttl);
      search.lastTtl = ttl;
      search.nextTtl = ttl >= rings.diameter() ? ttl : rings.limit(ttl + rings.ttlIncrement());
      search.dueAt = now + (node.ringNanos(ttl) << search.wideAttempts);
      search.wideAttempts += ttl >= rings.diameter() ? 1 : 0;
      timer.by(search.dueAt);
    }
  }

  private void fail(Search search) {
    end(search);
    node.count("racarp.searches.failed");
    node.host().notices().detail("search-failed", "no node answers for " + search.destination);
    for (IpPacket packet : search.packets) {
      refuse(packet);
    }
  }

  private void end(Search search) {
    (search.repair ? repairs : others).remove(search.destination);
    for (IpPacket packet : search.packets) {
      queuedBytes -= packet.bytes().length();
    }
  }

  /** Drops a packet, and tells its source. */
  public void refuse(IpPacket packet) {
    node.count("racarp.packets.unreachable");
    if (icmpAllowance.take(node.now(), Nanos.SECOND / ICMP_RATE)) {
      Bytes error = packet.unreachable(node.self());
      if (error != null) {
        node.host().inject(error);
      }
    }
  }

  private List<Search> all() {
    List<Search> all = new ArrayList<>(repairs.values());
    all.addAll(others.values());
    return all;
  }

  public boolean isSought(Address address) {
    return find(address) != null;
  }

  public int count() {
    return repairs.size() + others.size();
  }

  public int queuedBytes() {
    return queuedBytes;
  }
}
