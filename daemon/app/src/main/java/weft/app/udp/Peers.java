package weft.app.udp;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.core.config.InterfaceSettings;
import weft.core.net.Address;
import weft.core.net.Datagram;
import weft.core.net.NetInterface;

/** Stands in for broadcast on interfaces that have none, by a copy for each listed peer. */
public final class Peers {
  public static final Peers NONE = new Peers(List.of(), List.of());

  private record Listed(Address broadcast, List<Address> peers) {}

  private final Map<String, Listed> byInterface = new HashMap<>();

  /** A node's own address is passed over, so that all nodes of a tunnel can share one list. */
  public Peers(List<InterfaceSettings> entries, List<NetInterface> devices) {
    for (NetInterface device : devices) {
      entries.stream()
          .filter(entry -> entry.matches(device.name()))
          .findFirst()
          .filter(entry -> !entry.peers().isEmpty())
          .map(
              entry ->
                  entry.peers().stream()
                      .filter(peer -> !device.addresses().contains(peer))
                      .filter(peer -> !peer.equals(device.linkLocal()))
                      .toList())
          .ifPresent(
              peers -> byInterface.put(device.name(), new Listed(device.broadcast(), peers)));
    }
  }

  /** What goes out for a datagram: itself, unless it is a broadcast on an interface with peers. */
  public List<Datagram> copies(Datagram datagram) {
    Listed listed = byInterface.get(datagram.interfaceName());
    Address to = datagram.peer();
    if (listed == null
        || !(to.equals(Address.BROADCAST)
            || to.equals(Address.ALL_NODES)
            || to.equals(listed.broadcast))) {
      return List.of(datagram);
    }
    return listed.peers.stream()
        .filter(peer -> peer.v6() == to.v6())
        .map(
            peer ->
                new Datagram(
                    datagram.interfaceName(),
                    peer,
                    datagram.port(),
                    datagram.ttl(),
                    datagram.payload(),
                    datagram.urgent()))
        .toList();
  }
}
