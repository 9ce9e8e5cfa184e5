package weft.linux.link;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.linux.libc.Libc;
import weft.linux.netlink.Attributes;
import weft.linux.netlink.Message;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.netlink.Request;

/**
 * Keeps the addresses that the router gives itself on the loopback device. Each carries a metric
 * made from the protocol number, by which a later run knows it; without a prefix route, the metric
 * has no other effect.
 */
public final class Loopback {
  private static final int INDEX = 1;
  private static final int RTM_NEWADDR = 20;
  private static final int RTM_DELADDR = 21;
  private static final int RTM_GETADDR = 22;
  private static final int IFA_ADDRESS = 1;
  private static final int IFA_LOCAL = 2;
  private static final int IFA_FLAGS = 8;
  private static final int IFA_RT_PRIORITY = 9;
  private static final int IFA_F_NODAD = 2;
  private static final int IFA_F_NOPREFIXROUTE = 0x200;
  private static final int METRIC_PER_PROTOCOL = 10_000;

  private record Held(Address address, int metric) {}

  private Loopback() {}

  /**
   * Adds and removes what differs, and tells whether anything did. An address that somebody else
   * has put there stays theirs.
   *
   * @throws weft.linux.libc.ErrnoException if the kernel refuses
   */
  public static boolean keep(NetlinkSocket socket, int protocol, Set<Address> wanted) {
    int metric = protocol * METRIC_PER_PROTOCOL;
    Set<Address> missing = new TreeSet<>(wanted);
    List<Request> changes = new ArrayList<>();
    for (Held held : socket.dump(new Request(RTM_GETADDR, 0).put32(0).put32(0), Loopback::read)) {
      if (!missing.remove(held.address) && held.metric == metric) {
        changes.add(request(RTM_DELADDR, 0, held.address));
      }
    }
    for (Address address : missing) {
      changes.add(
          request(RTM_NEWADDR, Request.CREATE | Request.EXCLUSIVE, address)
              .u32(IFA_FLAGS, IFA_F_NOPREFIXROUTE | (address.v6() ? IFA_F_NODAD : 0))
              .u32(IFA_RT_PRIORITY, metric));
    }
    changes.forEach(change -> socket.request(change, reply -> null));
    return !changes.isEmpty();
  }

  private static Request request(int type, int flags, Address address) {
    Request request = new Request(type, flags).put8(address.v6() ? Libc.AF_INET6 : Libc.AF_INET);
    return request.put8(address.bitLength()).put16(0).put32(INDEX).address(IFA_LOCAL, address);
  }

  private static @Nullable Held read(Message message) {
    Attributes fields = message.attributes(8);
    Address address = fields.address(IFA_ADDRESS);
    return address == null || message.u32(4) != INDEX
        ? null
        : new Held(address, fields.u32(IFA_RT_PRIORITY, 0));
  }
}
