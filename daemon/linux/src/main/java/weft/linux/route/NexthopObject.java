package weft.linux.route;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.TreeMap;
import weft.core.net.Address;
import weft.linux.netlink.Attributes;
import weft.linux.netlink.Message;
import weft.linux.netlink.Request;

/** The content of a kernel nexthop object, and its rtnetlink form. */
sealed interface NexthopObject {
  int RTM_NEWNEXTHOP = 104;
  int RTM_DELNEXTHOP = 105;
  int RTM_GETNEXTHOP = 106;
  int HEADER_BYTES = 8;
  int NHA_ID = 1;
  int NHA_GROUP = 2;
  int NHA_GROUP_TYPE = 3;
  int NHA_OIF = 5;
  int NHA_GATEWAY = 6;
  int NHA_RES_GROUP = 12;
  int NHA_RES_GROUP_BUCKETS = 1;
  int NHA_RES_GROUP_IDLE_TIMER = 2;
  int NEXTHOP_GRP_TYPE_RES = 1;

  /** Flows share a bucket by their hash, and a bucket moves only when all of them are idle. */
  int BUCKETS = 256;

  int IDLE_CENTISECONDS = 100;

  Request write(int id, int protocol, int flags);

  /** One neighbour. */
  record Single(int index, Address gateway) implements NexthopObject {
    @Override
    public Request write(int id, int protocol, int flags) {
      Request request = new Request(RTM_NEWNEXTHOP, flags).put8(RouteMessages.family(gateway.v6()));
      request.put8(0).put8(protocol).put8(0).put32(RouteMessages.RTNH_F_ONLINK);
      return request.u32(NHA_ID, id).u32(NHA_OIF, index).address(NHA_GATEWAY, gateway);
    }
  }

  /** Weights by the id of a {@link Single}. */
  record Group(Map<Integer, Integer> weights, boolean resilient) implements NexthopObject {
    @Override
    public Request write(int id, int protocol, int flags) {
      Request request = new Request(RTM_NEWNEXTHOP, flags).put16(0).put8(protocol).put8(0).put32(0);
      request.u32(NHA_ID, id);
      request.sized(
          NHA_GROUP,
          () -> weights.forEach((member, w) -> request.put32(member).put8(w - 1).put8(0).put16(0)));
      if (resilient) {
        request.u16(NHA_GROUP_TYPE, NEXTHOP_GRP_TYPE_RES);
        request.nested(
            NHA_RES_GROUP,
            () ->
                request
                    .u16(NHA_RES_GROUP_BUCKETS, BUCKETS)
                    .u32(NHA_RES_GROUP_IDLE_TIMER, IDLE_CENTISECONDS));
      }
      return request;
    }
  }

  /** An object from a dump. */
  record Found(int id, int protocol, NexthopObject object) {}

  static Request dump() {
    return new Request(RTM_GETNEXTHOP, 0).put(new byte[HEADER_BYTES]);
  }

  static Request remove(int id) {
    return new Request(RTM_DELNEXTHOP, 0).put(new byte[HEADER_BYTES]).u32(NHA_ID, id);
  }

  static Found read(Message message) {
    Attributes fields = message.attributes(HEADER_BYTES);
    ByteBuffer members = fields.struct(NHA_GROUP);
    Map<Integer, Integer> weights = new TreeMap<>();
    for (int at = 0; at + 8 <= members.limit(); at += 8) {
      weights.put(members.getInt(at), (members.get(at + 4) & 0xFF) + 1);
    }
    Address gateway = fields.address(NHA_GATEWAY);
    return new Found(
        fields.u32(NHA_ID, 0),
        message.u8(2),
        weights.isEmpty()
            ? new Single(fields.u32(NHA_OIF, 0), gateway == null ? Address.ANY : gateway)
            : new Group(weights, fields.u16(NHA_GROUP_TYPE, 0) == NEXTHOP_GRP_TYPE_RES));
  }
}
