package weft.linux.link;

import weft.linux.netlink.Attributes;
import weft.linux.netlink.Message;

/**
 * A device as rtnetlink describes it.
 *
 * @param up kept so that a link that is set down, and loses its routes, differs from what it was
 * @param hardware its ARPHRD number
 * @param kind the driver of a virtual device, such as "veth"; empty for a physical one
 * @param lower the device in this namespace that it is stacked on, or 0
 * @param master the bridge or bond that it belongs to, or 0
 * @param carrierChanges shows a flap so short that the kernel sent no event for its first half
 */
record Link(
    int index,
    String name,
    boolean up,
    boolean running,
    int mtu,
    int hardware,
    String kind,
    int lower,
    int master,
    int carrierChanges) {
  static final int RTM_NEWLINK = 16;
  static final int HEADER_BYTES = 16;
  static final int IFF_UP = 1;

  private static final int IFF_RUNNING = 0x40;
  private static final int IFF_LOWER_UP = 0x10000;
  private static final int IF_OPER_DORMANT = 5;
  private static final int IFLA_IFNAME = 3;
  private static final int IFLA_MTU = 4;
  private static final int IFLA_LINK = 5;
  private static final int IFLA_MASTER = 10;
  private static final int IFLA_WIRELESS = 11;
  private static final int IFLA_OPERSTATE = 16;
  private static final int IFLA_LINKINFO = 18;
  private static final int IFLA_CARRIER_CHANGES = 35;
  private static final int IFLA_LINK_NETNSID = 37;
  private static final int IFLA_INFO_KIND = 1;

  /** A radio's news of a scan or a station comes as a link event that holds little but the name. */
  static boolean radioNews(Message event) {
    return event.attributes(HEADER_BYTES).has(IFLA_WIRELESS);
  }

  static Link read(Message message) {
    Attributes link = message.attributes(HEADER_BYTES);
    int flags = message.u32(8);
    // A dormant link passes packets: the state is a supplicant's word, which it may never give.
    boolean operating = (flags & IFF_RUNNING) != 0 || link.u8(IFLA_OPERSTATE, 0) == IF_OPER_DORMANT;
    return new Link(
        message.u32(4),
        link.string(IFLA_IFNAME),
        (flags & IFF_UP) != 0,
        operating && (flags & IFF_UP) != 0 && (flags & IFF_LOWER_UP) != 0,
        link.u32(IFLA_MTU, 0),
        message.u16(2),
        link.nested(IFLA_LINKINFO).string(IFLA_INFO_KIND),
        link.has(IFLA_LINK_NETNSID) ? 0 : link.u32(IFLA_LINK, 0),
        link.u32(IFLA_MASTER, 0),
        link.u32(IFLA_CARRIER_CHANGES, 0));
  }
}
