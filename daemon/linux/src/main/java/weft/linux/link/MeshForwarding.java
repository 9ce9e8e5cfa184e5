package weft.linux.link;

import weft.linux.libc.ErrnoException;
import weft.linux.netlink.GenericFamily;
import weft.linux.netlink.NetlinkSocket;

/** The 802.11s parameter {@code mesh_fwding}, with which the kernel relays frames by itself. */
public final class MeshForwarding {
  private static final int NL80211_CMD_GET_MESH_CONFIG = 28;
  private static final int NL80211_ATTR_IFINDEX = 3;
  private static final int NL80211_ATTR_MESH_CONFIG = 35;
  private static final int NL80211_MESHCONF_FORWARDING = 19;

  private MeshForwarding() {}

  /**
   * False for a radio that is no mesh point. Ask only about radios: the question loads cfg80211.
   */
  public static boolean isOn(int interfaceIndex) {
    try (NetlinkSocket socket = NetlinkSocket.open(NetlinkSocket.GENERIC)) {
      return GenericFamily.find(socket, "nl80211").stream()
          .flatMap(
              family ->
                  socket
                      .request(
                          family
                              .request(NL80211_CMD_GET_MESH_CONFIG)
                              .u32(NL80211_ATTR_IFINDEX, interfaceIndex),
                          answer ->
                              GenericFamily.attributes(answer)
                                  .nested(NL80211_ATTR_MESH_CONFIG)
                                  .u8(NL80211_MESHCONF_FORWARDING, 0))
                      .stream())
          .anyMatch(forwarding -> forwarding != 0);
    } catch (ErrnoException noMeshPoint) {
      return false;
    }
  }
}
