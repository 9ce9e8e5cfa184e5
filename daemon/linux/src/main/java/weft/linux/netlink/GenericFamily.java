package weft.linux.netlink;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import weft.linux.libc.ErrnoException;

/**
 * A generic netlink family, such as nl80211.
 *
 * @param groups the numbers of its multicast groups, by name
 */
public record GenericFamily(int id, Map<String, Integer> groups) {
  private static final GenericFamily CONTROLLER = new GenericFamily(0x10, Map.of());
  private static final int CTRL_CMD_GETFAMILY = 3;
  private static final int CTRL_ATTR_FAMILY_ID = 1;
  private static final int CTRL_ATTR_FAMILY_NAME = 2;
  private static final int CTRL_ATTR_MCAST_GROUPS = 7;
  private static final int CTRL_ATTR_MCAST_GRP_NAME = 1;
  private static final int CTRL_ATTR_MCAST_GRP_ID = 2;

  /** Asks over a {@link NetlinkSocket#GENERIC} socket; empty if the kernel has no such family. */
  public static Optional<GenericFamily> find(NetlinkSocket socket, String name) {
    Request request = CONTROLLER.request(CTRL_CMD_GETFAMILY).string(CTRL_ATTR_FAMILY_NAME, name);
    try {
      return socket.request(request, GenericFamily::read).stream().findFirst();
    } catch (ErrnoException refused) {
      if (refused.errno() == ErrnoException.ENOENT) {
        return Optional.empty();
      }
      throw refused;
    }
  }

  /** A request of this family, ready for its attributes. */
  public Request request(int command) {
    return new Request(id, 0).put8(command).put8(1).put16(0);
  }

  public static int command(Message message) {
    return message.u8(0);
  }

  public static Attributes attributes(Message message) {
    return message.attributes(4);
  }

  private static GenericFamily read(Message message) {
    Attributes family = attributes(message);
    Map<String, Integer> groups = new HashMap<>();
    for (Attributes group : family.nested(CTRL_ATTR_MCAST_GROUPS).elements()) {
      groups.put(group.string(CTRL_ATTR_MCAST_GRP_NAME), group.u32(CTRL_ATTR_MCAST_GRP_ID, 0));
    }
    return new GenericFamily(family.u16(CTRL_ATTR_FAMILY_ID, 0), Map.copyOf(groups));
  }
}
