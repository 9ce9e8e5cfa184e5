package weft.linux.route;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.linux.libc.ErrnoException;
import weft.linux.libc.Libc;
import weft.linux.netlink.Attributes;
import weft.linux.netlink.Message;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.netlink.Request;

/** Routes in rtnetlink's form: {@code struct rtmsg} and the RTA attributes. */
final class RouteMessages {
  static final int RTM_NEWROUTE = 24;
  static final int RTM_DELROUTE = 25;
  static final int RTNH_F_ONLINK = 4;

  private static final int RTM_GETROUTE = 26;
  private static final int HEADER_BYTES = 12;
  private static final int RTNEXTHOP_BYTES = 8;
  private static final int RT_TABLE_LOCAL = 255;
  private static final int RT_SCOPE_LINK = 253;
  private static final int RT_SCOPE_NOWHERE = 255;
  private static final int RTM_F_CLONED = 0x200;
  private static final int RTA_DST = 1;
  private static final int RTA_SRC = 2;
  private static final int RTA_OIF = 4;
  private static final int RTA_GATEWAY = 5;
  private static final int RTA_PRIORITY = 6;
  private static final int RTA_PREFSRC = 7;
  private static final int RTA_MULTIPATH = 9;
  private static final int RTA_TABLE = 15;
  private static final int RTA_VIA = 18;
  private static final int RTA_NH_ID = 30;

  /** As a table or a protocol in a dump's filter. */
  static final int ANY = 0;

  /**
   * A route from the kernel. The interface is that of its first hop, also behind a nexthop object.
   */
  record Found(Entry entry, int protocol, int index) {
    ForeignRoute foreign() {
      Route route = entry.route();
      return new ForeignRoute(
          entry.table(),
          entry.scope(),
          protocol,
          route.metric(),
          route.type() == Route.UNICAST,
          index);
    }
  }

  private RouteMessages() {}

  static int family(boolean v6) {
    return v6 ? Libc.AF_INET6 : Libc.AF_INET;
  }

  /** The routes of a table and a protocol that pass a test. The kernel itself skips the others. */
  static List<Found> dump(
      NetlinkSocket socket, boolean v6, int table, int protocol, Predicate<Found> wanted) {
    Request request = new Request(RTM_GETROUTE, 0).put8(family(v6)).put(new byte[4]).put8(protocol);
    request.put(new byte[6]).u32(RTA_TABLE, table);
    try {
      return socket.dump(
          request,
          message -> {
            Found found = read(message, v6);
            boolean asked =
                found != null
                    && (table == ANY || found.entry.table() == table)
                    && (protocol == ANY || found.protocol == protocol);
            return asked && wanted.test(found) ? found : null;
          });
    } catch (ErrnoException failure) {
      // A table that has never had a route does not exist.
      if (failure.errno() == ErrnoException.ENOENT) {
        return List.of();
      }
      throw failure;
    }
  }

  /** The route that an event tells of; null as for {@link #read(Message, boolean)}. */
  static @Nullable Found read(Message event) {
    return read(event, event.u8(0) == family(true));
  }

  /** False for the local table, cached routes, and routes for one type of service. */
  private static boolean relevant(Message message) {
    return message.u8(4) != RT_TABLE_LOCAL
        && message.u8(3) == 0
        && (message.u32(8) & RTM_F_CLONED) == 0;
  }

  /** Null for a route that is irrelevant or makes no sense, which must not spoil a whole dump. */
  static @Nullable Found read(Message message, boolean v6) {
    if (message.u8(0) != family(v6) || !relevant(message)) {
      return null;
    }
    Attributes fields = message.attributes(HEADER_BYTES);
    Prefix to = prefix(fields.address(RTA_DST), message.u8(1), v6);
    Prefix from = prefix(fields.address(RTA_SRC), message.u8(2), v6);
    if (to == null || from == null) {
      return null;
    }
    Scope scope = new Scope(to, v6 ? from : null);
    int type = message.u8(7);
    int nexthopId = fields.u32(RTA_NH_ID, 0);
    List<Hop> hops = type == Route.UNICAST ? hops(fields) : List.of();
    Route route =
        new Route(
            fields.u32(RTA_PRIORITY, 0),
            type,
            nexthopId == 0 ? hops : List.of(),
            nexthopId,
            fields.address(RTA_PREFSRC));
    return new Found(
        new Entry(fields.u32(RTA_TABLE, message.u8(4)), scope, route),
        message.u8(5),
        hops.isEmpty() ? 0 : hops.get(0).index());
  }

  /** Only a route known to be Weft's is replaced; a new one fails if its place is taken. */
  static Request write(Tables.Write write, int protocol) {
    Entry entry = write.entry();
    Route route = entry.route();
    boolean lone = route.hops().size() == 1;
    boolean direct = lone && route.hops().get(0).gateway() == null;
    int mode = write.replaced() == null ? Request.EXCLUSIVE : Request.REPLACE;
    Request request = new Request(RTM_NEWROUTE, Request.CREATE | mode);
    header(request, entry, protocol, direct ? RT_SCOPE_LINK : 0);
    place(request.put32(lone && !direct ? RTNH_F_ONLINK : 0), entry);
    nextHops(request, entry);
    Address source = route.source();
    return source == null ? request : request.address(RTA_PREFSRC, source);
  }

  /** The kernel deletes only a route of this protocol. */
  static Request remove(Entry entry, int protocol) {
    Request request = new Request(RTM_DELROUTE, 0);
    header(request, entry, protocol, RT_SCOPE_NOWHERE);
    place(request.put32(0), entry);
    // IPv6 joins routes of one metric, whoever made them, and deletes all unless given the hops.
    if (entry.scope().v6()) {
      nextHops(request, entry);
    }
    return request;
  }

  /** Null if the address or the length does not fit the family. */
  static @Nullable Prefix prefix(@Nullable Address network, int length, boolean v6) {
    if (network == null) {
      return Prefix.all(v6);
    }
    return network.v6() == v6 && length <= network.bitLength() ? new Prefix(network, length) : null;
  }

  private static void header(Request request, Entry entry, int protocol, int reach) {
    Scope scope = entry.scope();
    Prefix source = scope.source();
    request.put8(family(scope.v6())).put8(scope.destination().length());
    request.put8(source == null ? 0 : source.length()).put8(0);
    request.put8(0).put8(protocol).put8(reach).put8(entry.route().type());
  }

  private static void place(Request request, Entry entry) {
    request.u32(RTA_TABLE, entry.table()).u32(RTA_PRIORITY, entry.route().metric());
    request.address(RTA_DST, entry.scope().destination().network());
    Prefix source = entry.scope().source();
    if (source != null) {
      request.address(RTA_SRC, source.network());
    }
  }

  private static void nextHops(Request request, Entry entry) {
    List<Hop> hops = entry.route().hops();
    boolean v6 = entry.scope().v6();
    if (entry.route().nexthopId() != 0) {
      request.u32(RTA_NH_ID, entry.route().nexthopId());
    } else if (hops.size() == 1) {
      gateway(request.u32(RTA_OIF, hops.get(0).index()), hops.get(0), v6);
    } else if (!hops.isEmpty()) {
      request.sized(
          RTA_MULTIPATH,
          () -> {
            for (Hop hop : hops) {
              // struct rtnexthop has a byte of flags and one of weight where an attribute has a
              // type.
              request.sized(
                  RTNH_F_ONLINK | (hop.weight() - 1) << 8,
                  () -> gateway(request.put32(hop.index()), hop, v6));
            }
          });
    }
  }

  private static void gateway(Request request, Hop hop, boolean v6) {
    Address gateway = hop.gateway();
    if (gateway != null && gateway.v6() == v6) {
      request.address(RTA_GATEWAY, gateway);
    } else if (gateway != null) {
      request.sized(RTA_VIA, () -> request.put16(family(gateway.v6())).put(gateway.toBytes()));
    }
  }

  private static List<Hop> hops(Attributes fields) {
    if (!fields.has(RTA_MULTIPATH)) {
      return List.of(new Hop(fields.u32(RTA_OIF, 0), gateway(fields), 1));
    }
    ByteBuffer list = fields.struct(RTA_MULTIPATH);
    List<Hop> hops = new ArrayList<>();
    int at = 0;
    while (at + RTNEXTHOP_BYTES <= list.limit()) {
      int end = Math.min(list.limit(), at + Math.max(RTNEXTHOP_BYTES, list.getShort(at) & 0xFFFF));
      Address gateway = gateway(new Attributes(list, at + RTNEXTHOP_BYTES, end));
      hops.add(new Hop(list.getInt(at + 4), gateway, (list.get(at + 3) & 0xFF) + 1));
      at = (end + 3) & ~3;
    }
    hops.sort(Hop.ORDER);
    return List.copyOf(hops);
  }

  private static @Nullable Address gateway(Attributes fields) {
    if (!fields.has(RTA_VIA)) {
      return fields.address(RTA_GATEWAY);
    }
    byte[] via = fields.bytes(RTA_VIA);
    boolean ip = via.length == 2 + 4 || via.length == 2 + 16;
    return ip ? Address.of(Arrays.copyOfRange(via, 2, via.length)) : null;
  }
}
