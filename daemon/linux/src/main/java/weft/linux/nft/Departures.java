package weft.linux.nft;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.linux.libc.ErrnoException;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.nft.Readings.Sender;

/**
 * Counts IPv4 bytes by next hop on the interfaces where that may be an IPv6 address. For such a
 * route nftables gives the packet's destination as its next hop, so the count goes by the frame's
 * Ethernet destination, in the table {@code netdev weft}. Its hook came with Linux 5.16.
 */
final class Departures {
  static final String SET = "receivers";

  private static final int MOST_RECEIVERS = 4096;
  private static final long IDLE_MILLIS = 60_000;

  private final NetlinkSocket socket;
  private final Readings readings;
  private Map<String, Integer> devices = Map.of();
  private Set<NextHop> hops = Set.of();
  private boolean counting;
  private Map<Sender, Long> lastByReceiver = Map.of();
  private Map<NextHop, Long> lastByRoute = Map.of();
  private Map<NextHop, Long> totals = Map.of();

  Departures(NetlinkSocket socket, Readings readings) {
    this.socket = socket;
    this.readings = readings;
  }

  /** The table is the socket's own, and goes with it. */
  void follow(Ruleset ruleset) {
    hops = ruleset.mixedHops();
    if (devices.equals(ruleset.mixedDevices())) {
      return;
    }
    devices = ruleset.mixedDevices();
    lastByReceiver = Map.of();
    Transaction out = new Transaction(Transaction.NFPROTO_NETDEV).removeTable();
    try {
      socket.transact((devices.isEmpty() ? out : fill(out)).requests());
      counting = true;
    } catch (ErrnoException noSuchHook) {
      counting = false;
    }
  }

  private Transaction fill(Transaction out) {
    Chain chain = Chain.DEPARTURES;
    out.addTable(true).addChain(chain, devices.keySet().toArray(String[]::new));
    int receiver = (Transaction.TYPE_IFINDEX << 6) | Transaction.TYPE_ETHERNET;
    out.addDynamicSet(SET, receiver, 12, MOST_RECEIVERS, IDLE_MILLIS);
    for (int port : Duty.OWN_PORTS) {
      new Statements(out).ipv4Frame().fromUdpPort(port).accept().appendTo(chain);
    }
    for (boolean ethernet : List.of(true, false)) {
      new Statements(out).ipv4Frame().countByReceiver(ethernet, SET).appendTo(chain);
    }
    return out;
  }

  /**
   * Adds its counts to those that go by the route; null if the kernel cannot make them.
   *
   * @param named whether the kernel notes the Ethernet addresses that hellos come from
   */
  @Nullable Map<NextHop, Long> add(Map<NextHop, Long> byRoute, boolean named) {
    if (devices.isEmpty() || !counting || !named) {
      totals = byRoute;
      lastByRoute = byRoute;
      return devices.isEmpty() ? byRoute : null;
    }
    // Two counts can feed one total, and either may start again, so only their growth is added.
    Map<NextHop, Long> grown = new HashMap<>();
    byRoute.forEach((hop, bytes) -> grown.put(hop, growth(lastByRoute.get(hop), bytes)));
    Map<Sender, Long> byReceiver = readings.receivers();
    Map<Sender, List<Address>> neighbors = readings.neighbors();
    byReceiver.forEach(
        (receiver, bytes) -> {
          List<NextHop> behind = behind(receiver, neighbors.getOrDefault(receiver, List.of()));
          long more = growth(lastByReceiver.get(receiver), bytes);
          behind.forEach(hop -> grown.merge(hop, more / behind.size(), Long::sum));
        });
    grown.replaceAll((hop, more) -> more + totals.getOrDefault(hop, 0L));
    lastByRoute = byRoute;
    lastByReceiver = byReceiver;
    totals = grown;
    return totals;
  }

  /** The next hops that share a count: all of a tunnel's, or those behind a masquerading bridge. */
  private List<NextHop> behind(Sender receiver, List<Address> greetedFrom) {
    return hops.stream()
        .filter(hop -> devices.getOrDefault(hop.interfaceName(), 0) == receiver.index())
        .filter(hop -> receiver.address() == 0 || greetedFrom.contains(hop.gateway()))
        .toList();
  }

  private static long growth(@Nullable Long before, long now) {
    return before == null || before > now ? now : now - before;
  }
}
