package weft.linux.route;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.Flow;
import weft.core.net.Prefix;
import weft.linux.netlink.Attributes;
import weft.linux.netlink.Message;
import weft.linux.netlink.Request;

/**
 * A kernel rule, and its rtnetlink form.
 *
 * @param ingress empty for any
 * @param markMask 0 for any mark
 * @param suppress routes of this prefix length or less do not count; {@link #NONE} if all do
 */
record PolicyRule(
    int protocol,
    int priority,
    Flow flow,
    String ingress,
    int mark,
    int markMask,
    int table,
    int suppress) {
  static final int NONE = -1;
  static final int RTM_NEWRULE = 32;
  static final int RTM_DELRULE = 33;

  private static final int RTM_GETRULE = 34;
  private static final int HEADER_BYTES = 12;
  private static final int FR_ACT_TO_TBL = 1;
  private static final int FRA_DST = 1;
  private static final int FRA_SRC = 2;
  private static final int FRA_IIFNAME = 3;
  private static final int FRA_PRIORITY = 6;
  private static final int FRA_FWMARK = 10;
  private static final int FRA_SUPPRESS_PREFIXLEN = 14;
  private static final int FRA_TABLE = 15;
  private static final int FRA_FWMASK = 16;
  private static final int FRA_PROTOCOL = 21;
  private static final int FRA_IP_PROTO = 22;
  private static final int FRA_SPORT_RANGE = 23;
  private static final int FRA_DPORT_RANGE = 24;

  static Request dump() {
    return new Request(RTM_GETRULE, 0).put(new byte[HEADER_BYTES]);
  }

  /** Null for multicast rules, and for one that makes no sense. */
  static @Nullable PolicyRule read(Message message) {
    boolean v6 = message.u8(0) == RouteMessages.family(true);
    if (message.u8(0) != RouteMessages.family(v6)) {
      return null;
    }
    Attributes fields = message.attributes(HEADER_BYTES);
    Prefix from = RouteMessages.prefix(fields.address(FRA_SRC), message.u8(2), v6);
    Prefix to = RouteMessages.prefix(fields.address(FRA_DST), message.u8(1), v6);
    if (from == null || to == null) {
      return null;
    }
    Flow flow =
        new Flow(
            from,
            to,
            fields.u8(FRA_IP_PROTO, 0),
            port(fields.struct(FRA_SPORT_RANGE)),
            port(fields.struct(FRA_DPORT_RANGE)));
    return new PolicyRule(
        fields.u8(FRA_PROTOCOL, 0),
        fields.u32(FRA_PRIORITY, 0),
        flow,
        fields.string(FRA_IIFNAME),
        fields.u32(FRA_FWMARK, 0),
        fields.u32(FRA_FWMASK, 0),
        fields.u32(FRA_TABLE, message.u8(4)),
        fields.u32(FRA_SUPPRESS_PREFIXLEN, NONE));
  }

  boolean v6() {
    return flow.to().v6();
  }

  PolicyRule suppressing(int length) {
    return new PolicyRule(protocol, priority, flow, ingress, mark, markMask, table, length);
  }

  /** Puts the rule after all others of its priority. */
  Request add() {
    return request(RTM_NEWRULE, Request.CREATE, FR_ACT_TO_TBL);
  }

  /** Removes the first rule that this one {@link #selects}. */
  Request remove() {
    return request(RTM_DELRULE, 0, 0);
  }

  /** In a removal, the kernel takes a condition that is not given to match any. */
  boolean selects(PolicyRule other) {
    return table == other.table
        && priority == other.priority
        && (suppress == NONE || suppress == other.suppress)
        && (flow.from().length() == 0 || flow.from().equals(other.flow.from()))
        && (flow.to().length() == 0 || flow.to().equals(other.flow.to()))
        && (flow.protocol() == 0 || flow.protocol() == other.flow.protocol())
        && (flow.sourcePort() == 0 || flow.sourcePort() == other.flow.sourcePort())
        && (flow.destinationPort() == 0 || flow.destinationPort() == other.flow.destinationPort())
        && (ingress.isEmpty() || ingress.equals(other.ingress))
        && (markMask == 0 || (mark == other.mark && markMask == other.markMask));
  }

  private Request request(int type, int flags, int action) {
    Request request = new Request(type, flags).put8(RouteMessages.family(v6()));
    request.put8(flow.to().length()).put8(flow.from().length()).put(new byte[4]).put8(action);
    request.put32(0).u32(FRA_PRIORITY, priority).u32(FRA_TABLE, table).u8(FRA_PROTOCOL, protocol);
    prefix(request, FRA_DST, flow.to());
    prefix(request, FRA_SRC, flow.from());
    port(request, FRA_SPORT_RANGE, flow.sourcePort());
    port(request, FRA_DPORT_RANGE, flow.destinationPort());
    if (flow.protocol() != 0) {
      request.u8(FRA_IP_PROTO, flow.protocol());
    }
    if (suppress != NONE) {
      request.u32(FRA_SUPPRESS_PREFIXLEN, suppress);
    }
    if (!ingress.isEmpty()) {
      request.string(FRA_IIFNAME, ingress);
    }
    return markMask == 0 ? request : request.u32(FRA_FWMARK, mark).u32(FRA_FWMASK, markMask);
  }

  private static void prefix(Request request, int type, Prefix prefix) {
    if (prefix.length() > 0) {
      request.address(type, prefix.network());
    }
  }

  private static void port(Request request, int type, int port) {
    if (port != 0) {
      request.sized(type, () -> request.put16(port).put16(port));
    }
  }

  private static int port(ByteBuffer range) {
    return range.limit() < 2 ? 0 : range.getShort(0) & 0xFFFF;
  }
}
