package weft.linux.nft;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.core.net.NetInterface;
import weft.linux.netlink.Attributes;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.netlink.Request;

/** Reads the counters and the sets that packets fill. */
final class Readings {
  static final int NFGENMSG_BYTES = 4;

  private static final int NFTA_SET_ELEM_EXPR = 7;
  private static final int NFTA_EXPR_DATA = 2;
  private static final int NFTA_COUNTER_BYTES = 1;
  private static final int NFTA_COUNTER_PACKETS = 2;
  private static final int ETHERNET_HEADER_BYTES = 14;
  private static final Pattern METER =
      Pattern.compile(Duty.Meter.COUNTER_PREFIX + "(-?[0-9]{1,10})");

  private final NetlinkSocket socket;
  private final Map<String, Request> setDumps = new HashMap<>();
  private final Request counterDump = Transaction.message(Transaction.NFT_MSG_GETOBJ, 0);

  Readings(NetlinkSocket socket) {
    this.socket = socket;
  }

  Map<NextHop, Long> nextHops(Duty.CountNextHops duty, List<NetInterface> interfaces) {
    Map<NextHop, Long> bytes = new HashMap<>();
    Consumer<Attributes> reader =
        element -> {
          ByteBuffer key = key(element);
          if (key.remaining() != 4 + 4 && key.remaining() != 4 + 16) {
            return;
          }
          int index = key.getInt();
          byte[] gateway = new byte[key.remaining()];
          key.get(gateway);
          for (NetInterface device : interfaces) {
            if (device.index() == index) {
              NextHop hop = new NextHop(device.name(), Address.of(gateway));
              bytes.put(hop, count(element));
            }
          }
        };
    duty.families().forEach(v6 -> elements(Duty.CountNextHops.set(v6), reader));
    return bytes;
  }

  /** An Ethernet address on an interface. */
  record Sender(int index, long address) {}

  Map<Sender, Long> senders() {
    Map<Sender, Long> bytes = new HashMap<>();
    elements(
        Duty.CountSenders.COUNTS,
        element -> {
          ByteBuffer key = key(element);
          if (key.remaining() == 4 + 8) {
            bytes.put(new Sender(key.getInt(), key.getLong()), count(element));
          }
        });
    return bytes;
  }

  /** IP bytes by their receiver, whose address is 0 on a device that has none. */
  Map<Sender, Long> receivers() {
    Map<Sender, Long> bytes = new HashMap<>();
    elements(
        Departures.SET,
        element -> {
          ByteBuffer key = key(element);
          if (key.remaining() == 4 + 8) {
            Sender to = new Sender(key.getInt(), key.getLong());
            long frames = to.address == 0 ? 0 : count(element, NFTA_COUNTER_PACKETS);
            bytes.put(to, count(element) - ETHERNET_HEADER_BYTES * frames);
          }
        });
    return bytes;
  }

  /** The addresses that hellos have come from, by their sender. */
  Map<Sender, List<Address>> neighbors() {
    Map<Sender, List<Address>> neighbors = new HashMap<>();
    for (boolean v6 : List.of(false, true)) {
      byte[] address = new byte[v6 ? 16 : 4];
      elements(
          Duty.CountSenders.neighbors(v6),
          element -> {
            ByteBuffer key = key(element);
            if (key.remaining() == 4 + 8 + address.length) {
              Sender sender = new Sender(key.getInt(), key.getLong());
              key.get(address);
              neighbors.computeIfAbsent(sender, none -> new ArrayList<>()).add(Address.of(address));
            }
          });
    }
    return neighbors;
  }

  private static ByteBuffer key(Attributes element) {
    return element.nested(Transaction.NFTA_SET_ELEM_KEY).struct(Transaction.NFTA_DATA_VALUE);
  }

  private static long count(Attributes element) {
    return count(element, NFTA_COUNTER_BYTES);
  }

  private static long count(Attributes element, int unit) {
    return element.nested(NFTA_SET_ELEM_EXPR).nested(NFTA_EXPR_DATA).be64(unit, 0);
  }

  Map<Integer, Long> meters() {
    Map<Integer, Long> bytes = new HashMap<>();
    socket.dump(
        counterDump,
        message -> {
          Attributes counter = message.attributes(NFGENMSG_BYTES);
          Matcher name = METER.matcher(counter.string(Transaction.NFTA_NAME));
          if (name.matches()) {
            bytes.put(
                (int) Long.parseLong(name.group(1)),
                counter.nested(Transaction.NFTA_OBJ_DATA).be64(NFTA_COUNTER_BYTES, 0));
          }
          return null;
        });
    return bytes;
  }

  Set<Address> used(Duty.Watch duty) {
    Set<Address> used = new HashSet<>();
    for (boolean v6 : List.of(false, true)) {
      if (duty.prefixes().stream().anyMatch(prefix -> prefix.v6() == v6)) {
        elements(
            Duty.Watch.set(v6),
            element -> {
              Attributes key = element.nested(Transaction.NFTA_SET_ELEM_KEY);
              Address address = key.address(Transaction.NFTA_DATA_VALUE);
              if (address != null) {
                used.add(address);
              }
            });
      }
    }
    return used;
  }

  private void elements(String set, Consumer<Attributes> reader) {
    Request dump = setDumps.computeIfAbsent(set, Readings::setDump);
    socket.dump(
        dump,
        message -> {
          Attributes list = message.attributes(NFGENMSG_BYTES);
          list.nested(Transaction.NFTA_SET_ELEM_LIST_ELEMENTS).elements().forEach(reader);
          return null;
        });
  }

  private static Request setDump(String set) {
    int family = set.equals(Departures.SET) ? Transaction.NFPROTO_NETDEV : Transaction.NFPROTO_INET;
    return Transaction.message(family, Transaction.NFT_MSG_GETSETELEM, 0)
        .string(Transaction.NFTA_NAME, set);
  }
}
