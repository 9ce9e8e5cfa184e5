package weft.linux.nft;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Set;
import weft.core.net.Address;
import weft.core.net.LinkType;
import weft.core.net.NetInterface;
import weft.core.net.Prefix;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.netlink.Request;

/** Reads nftables' counters and sets. The seeds' numbers are those of nf_tables.h. */
public final class ReadingsOracle {
  private static final Address NEIGHBOR = Address.parse("10.77.0.2");
  private static final NetInterface RADIO =
      new NetInterface(
          "wlan0", 2, true, 1500, LinkType.WIRELESS, List.of(), Address.BROADCAST, null);

  private ReadingsOracle() {}

  public static Object nextHops(NetlinkSocket socket) {
    Duty.CountNextHops duty = new Duty.CountNextHops(Set.of(2), Set.of(2));
    return new Readings(socket).nextHops(duty, List.of(RADIO));
  }

  public static Object meters(NetlinkSocket socket) {
    return new Readings(socket).meters();
  }

  public static Object used(NetlinkSocket socket) {
    return new Readings(socket).used(new Duty.Watch(List.of(Prefix.all(false)), Set.of(2), ""));
  }

  public static Request aMeter() {
    Request counter = Transaction.message(18, 0).string(2, "meter12");
    return counter.nested(4, () -> counter.be64(1, 1500));
  }

  public static Request aNextHop() {
    ByteBuffer key = ByteBuffer.allocate(8).order(ByteOrder.nativeOrder());
    return element(key.putInt(2).put(NEIGHBOR.toBytes()).array());
  }

  public static Request aUse() {
    return element(NEIGHBOR.toBytes());
  }

  private static Request element(byte[] key) {
    Request set = Transaction.message(12, 0);
    Runnable element =
        () ->
            set.nested(1, () -> set.bytes(1, key))
                .nested(7, () -> set.nested(2, () -> set.be64(1, 1500)));
    return set.nested(3, () -> set.nested(1, element));
  }
}
