package weft.nl80211;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.linux.netlink.Attributes;
import weft.linux.netlink.Message;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.netlink.Request;

/** The kernel's ARP and IPv6 neighbour tables, which tie a station's MAC address to a neighbour. */
final class NeighborTable {
  private static final int RTM_GETNEIGH = 30;
  private static final int NDMSG_BYTES = 12;
  private static final int NDA_DST = 1;
  private static final int NDA_LLADDR = 2;

  private record Entry(int index, Address address, String mac) {}

  private NeighborTable() {}

  /** The MAC of each resolved IPv4 or link-local address, by interface index. */
  static Map<Integer, Map<Address, String>> read(NetlinkSocket routes) {
    Request request = new Request(RTM_GETNEIGH, 0).put(new byte[NDMSG_BYTES]);
    Map<Integer, Map<Address, String>> table = new HashMap<>();
    for (Entry entry : routes.dump(request, NeighborTable::entry)) {
      table
          .computeIfAbsent(entry.index(), absent -> new HashMap<>())
          .put(entry.address(), entry.mac());
    }
    return table;
  }

  private static @Nullable Entry entry(Message message) {
    Attributes attributes = message.attributes(NDMSG_BYTES);
    Address address = attributes.address(NDA_DST);
    byte[] mac = attributes.bytes(NDA_LLADDR);
    return address == null || (address.v6() && !address.linkLocal()) || mac.length != 6
        ? null
        : new Entry(message.u32(4), address, Wire.mac(mac));
  }
}
