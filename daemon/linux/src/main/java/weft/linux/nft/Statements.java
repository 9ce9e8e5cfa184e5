package weft.linux.nft;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import weft.core.forwarding.Flow;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.linux.netlink.Request;
import weft.linux.nft.Transaction.Element;

/**
 * The conditions and actions of one rule, as the expressions that {@code nft --debug=netlink}
 * shows. Each expression numbers its own attributes; a comment lists them in that order.
 */
final class Statements {
  /** The fields of a packet that come as a source and a destination. */
  enum End {
    SOURCE,
    DESTINATION
  }

  private static final int VERDICT_REGISTER = 0;
  private static final int REGISTER = 1;
  private static final int SECOND_WORD_REGISTER = 9;
  private static final int FOURTH_WORD_REGISTER = 11;
  private static final int NFT_META_PROTOCOL = 1;
  private static final int NFT_META_MARK = 3;
  private static final int NFT_META_IIF = 4;
  private static final int NFT_META_OIF = 5;
  private static final int NFT_META_IIFNAME = 6;
  private static final int NFT_META_OIFNAME = 7;
  private static final int NFT_META_IIFTYPE = 8;
  private static final int NFT_META_OIFTYPE = 9;
  private static final int NFT_META_NFPROTO = 15;
  private static final int NFT_META_L4PROTO = 16;
  private static final int NFT_META_PKTTYPE = 19;
  private static final byte PACKET_HOST = 0;
  private static final byte[] ARPHRD_ETHER =
      ByteBuffer.allocate(2).order(ByteOrder.nativeOrder()).putShort((short) 1).array();
  private static final int ETH_P_IP = 0x0800;
  private static final int LINK_HEADER = 0;
  private static final int NETWORK_HEADER = 1;
  private static final int TRANSPORT_HEADER = 2;
  private static final int NFT_DYNSET_OP_UPDATE = 1;
  private static final int IPV4_CHECKSUM_OFFSET = 10;
  private static final int IFNAMSIZ = 16;
  private static final int NFT_CMP_EQ = 0;
  private static final int NFT_CMP_NEQ = 1;
  private static final int NFT_CMP_LT = 2;

  /** The kernel refuses a limit whose bytes, times a second's nanoseconds, overflow 64 bits. */
  private static final long MAX_LIMIT_BYTES = Long.MAX_VALUE / 1_000_000_000;

  private final Transaction transaction;
  private final List<Consumer<Request>> expressions = new ArrayList<>();

  Statements(Transaction transaction) {
    this.transaction = transaction;
  }

  Statements family(boolean v6) {
    return meta(NFT_META_NFPROTO).is(new byte[] {(byte) (v6 ? 10 : 2)});
  }

  Statements protocol(int protocol) {
    return meta(NFT_META_L4PROTO).is(new byte[] {(byte) protocol});
  }

  Statements port(End end, int port) {
    return load(TRANSPORT_HEADER, end == End.SOURCE ? 0 : 2, 2).is(network16(port));
  }

  /** The host's own packets, which came in on no interface. */
  Statements local() {
    return meta(NFT_META_IIF).is(host32(0));
  }

  Statements ingress(String name) {
    return meta(NFT_META_IIFNAME).is(name(name));
  }

  Statements egress(String name) {
    return meta(NFT_META_OIFNAME).is(name(name));
  }

  Statements egressAmong(Collection<Integer> indexes) {
    return meta(NFT_META_OIF).lookup(indexSet(indexes), true);
  }

  Statements egressOutside(Collection<Integer> indexes) {
    return meta(NFT_META_OIF).lookup(indexSet(indexes), false);
  }

  Statements ingressOutside(Collection<Integer> indexes) {
    return meta(NFT_META_IIF).lookup(indexSet(indexes), false);
  }

  /** The next hop is one of these, or with {@code among} off, none of them. */
  Statements nextHop(boolean v6, Collection<Address> gateways, boolean among) {
    if (gateways.isEmpty() && !among) {
      return this;
    }
    List<Element> keys = gateways.stream().map(one -> new Element(one.toBytes(), false)).toList();
    int set = transaction.addConstantSet(Transaction.addressType(v6), v6 ? 16 : 4, false, keys);
    return loadNextHop(v6, REGISTER).lookup(set, among);
  }

  Statements mark(int mark, int mask) {
    return meta(NFT_META_MARK).bitwise(host32(mask), host32(0)).is(host32(mark));
  }

  /** The address lies in one of these prefixes, which are of the packet's family. */
  Statements address(End end, List<Prefix> prefixes) {
    Prefix first = prefixes.get(0);
    int bytes = first.network().bitLength() / 8;
    if (prefixes.size() > 1) {
      int type = Transaction.addressType(first.v6());
      int set = transaction.addConstantSet(type, bytes, true, Intervals.of(prefixes));
      return loadAddress(end, first.v6()).lookup(set, true);
    }
    if (first.length() == 0) {
      return this;
    }
    Address ones = first.v6() ? new Address(true, -1, -1) : Address.BROADCAST;
    loadAddress(end, first.v6()).bitwise(ones.masked(first.length()).toBytes(), new byte[bytes]);
    return is(first.network().toBytes());
  }

  /** The flow is of the packet's family. */
  Statements flow(Flow flow) {
    address(End.SOURCE, List.of(flow.from())).address(End.DESTINATION, List.of(flow.to()));
    if (flow.protocol() != 0) {
      protocol(flow.protocol());
    }
    if (flow.sourcePort() != 0) {
      port(End.SOURCE, flow.sourcePort());
    }
    return flow.destinationPort() == 0 ? this : port(End.DESTINATION, flow.destinationPort());
  }

  /** The packet fits into a token bucket, which holds a second's worth besides the burst. */
  Statements limit(Rate rate, int burstBytes) {
    long bytes = Math.max(1, Math.min(MAX_LIMIT_BYTES, (rate.bitsPerSecond() + 7) / 8));
    // rate, unit in seconds, burst, type (bytes)
    return add("limit", out -> out.be64(1, bytes).be64(2, 1).be32(3, burstBytes).be32(4, 1));
  }

  Statements dscp(boolean v6, int dscp) {
    return loadDscp(v6).is(network16(dscpBits(v6, dscp)));
  }

  Statements dscpBelow(boolean v6, int dscp) {
    return loadDscp(v6).compare(NFT_CMP_LT, network16(dscpBits(v6, dscp)));
  }

  private Statements loadDscp(boolean v6) {
    return load(NETWORK_HEADER, 0, 2).bitwise(network16(dscpBits(v6, 0x3F)), new byte[2]);
  }

  /** Keeps the ECN bits, and mends the IPv4 header's checksum. */
  Statements setDscp(boolean v6, int dscp) {
    load(NETWORK_HEADER, 0, 2);
    bitwise(network16(~dscpBits(v6, 0x3F)), network16(dscpBits(v6, dscp)));
    // base, offset, length, source register, checksum type, checksum offset
    return add(
        "payload",
        out ->
            out.be32(2, NETWORK_HEADER)
                .be32(3, 0)
                .be32(4, 2)
                .be32(5, REGISTER)
                .be32(6, v6 ? 0 : 1)
                .be32(7, v6 ? 0 : IPV4_CHECKSUM_OFFSET));
  }

  Statements setMark(int mark, int mask) {
    meta(NFT_META_MARK).bitwise(host32(~mask), host32(mark));
    // key, source register
    return add("meta", out -> out.be32(2, NFT_META_MARK).be32(3, REGISTER));
  }

  /** Adds the address to a dynamic set, or starts its timeout again. */
  Statements note(End end, boolean v6, String set) {
    return loadAddress(end, v6).add("dynset", out -> update(out, set));
  }

  /** Counts the packet in a dynamic set, under its interface and next hop. */
  Statements countByNextHop(boolean v6, String set) {
    return meta(NFT_META_OIF).loadNextHop(v6, SECOND_WORD_REGISTER).countIn(set);
  }

  /** Counts a frame for this host in a dynamic set, under its interface and Ethernet source. */
  Statements countBySender(String set) {
    return meta(NFT_META_PKTTYPE).is(new byte[] {PACKET_HOST}).loadSender().countIn(set);
  }

  /** A frame at the egress hook that holds IPv4. */
  Statements ipv4Frame() {
    return meta(NFT_META_PROTOCOL).is(network16(ETH_P_IP));
  }

  /**
   * An IPv4 packet without options from a UDP port. At the egress hook, {@link #port} sees none.
   */
  Statements fromUdpPort(int port) {
    load(NETWORK_HEADER, 9, 1).is(new byte[] {Flow.UDP});
    return load(NETWORK_HEADER, 20, 2).is(network16(port));
  }

  /**
   * Counts a frame in a dynamic set, under its interface and Ethernet destination. With {@code
   * ethernet} off it takes those of other devices, whose destination counts as zero.
   */
  Statements countByReceiver(boolean ethernet, String set) {
    meta(NFT_META_OIFTYPE)
        .compare(ethernet ? NFT_CMP_EQ : NFT_CMP_NEQ, ARPHRD_ETHER)
        .meta(NFT_META_OIF);
    if (ethernet) {
      return load(SECOND_WORD_REGISTER, LINK_HEADER, 0, 6).countIn(set);
    }
    // destination register, data
    return add("immediate", out -> data(out.be32(1, SECOND_WORD_REGISTER), 2, new byte[8]))
        .countIn(set);
  }

  /** Adds the interface, the Ethernet source and the IP source to a dynamic set. */
  Statements noteNeighbor(boolean v6, String set) {
    loadSender().load(FOURTH_WORD_REGISTER, NETWORK_HEADER, v6 ? 8 : 12, v6 ? 16 : 4);
    return add("dynset", out -> update(out, set));
  }

  private Statements loadSender() {
    meta(NFT_META_IIFTYPE).is(ARPHRD_ETHER);
    return meta(NFT_META_IIF).load(SECOND_WORD_REGISTER, LINK_HEADER, 6, 6);
  }

  private Statements countIn(String set) {
    // The seventh attribute is an expression of which each element gets a copy.
    return add(
        "dynset", out -> update(out, set).nested(7, () -> expression(out, "counter", none -> {})));
  }

  Statements count(String counter) {
    // type, name
    return add("objref", out -> out.be32(1, Transaction.NFT_OBJECT_COUNTER).string(2, counter));
  }

  /** Ends this chain; later chains still see the packet. */
  Statements accept() {
    return verdict(1);
  }

  Statements drop() {
    return verdict(0);
  }

  void appendTo(Chain chain) {
    transaction.addRule(chain, this);
  }

  void writeTo(Request request) {
    for (Consumer<Request> expression : expressions) {
      request.nested(Transaction.NFTA_LIST_ELEM, () -> expression.accept(request));
    }
  }

  private Statements verdict(int code) {
    // destination register, data (verdict (code))
    return add(
        "immediate",
        out ->
            out.be32(1, VERDICT_REGISTER).nested(2, () -> out.nested(2, () -> out.be32(1, code))));
  }

  private Statements meta(int key) {
    // destination register, key
    return add("meta", out -> out.be32(1, REGISTER).be32(2, key));
  }

  private Statements loadAddress(End end, boolean v6) {
    int bytes = v6 ? 16 : 4;
    return load(NETWORK_HEADER, (v6 ? 8 : 12) + (end == End.SOURCE ? 0 : bytes), bytes);
  }

  private Statements load(int header, int offset, int bytes) {
    return load(REGISTER, header, offset, bytes);
  }

  private Statements load(int register, int header, int offset, int bytes) {
    // destination register, base, offset, length
    return add(
        "payload", out -> out.be32(1, register).be32(2, header).be32(3, offset).be32(4, bytes));
  }

  private Statements bitwise(byte[] mask, byte[] xor) {
    // source register, destination register, length, mask, xor
    return add(
        "bitwise",
        out -> {
          out.be32(1, REGISTER).be32(2, REGISTER).be32(3, mask.length);
          data(out, 4, mask);
          data(out, 5, xor);
        });
  }

  private Statements is(byte[] value) {
    return compare(NFT_CMP_EQ, value);
  }

  private Statements compare(int operator, byte[] value) {
    // source register, operator, data
    return add("cmp", out -> data(out.be32(1, REGISTER).be32(2, operator), 3, value));
  }

  private Statements loadNextHop(boolean v6, int register) {
    // destination register, key
    return add("rt", out -> out.be32(1, register).be32(2, v6 ? 2 : 1));
  }

  private Statements lookup(int setId, boolean found) {
    // set, source register, set id, flags (inverted)
    return add(
        "lookup",
        out ->
            out.string(1, Transaction.ANONYMOUS)
                .be32(2, REGISTER)
                .be32(4, setId)
                .be32(5, found ? 0 : 1));
  }

  private int indexSet(Collection<Integer> indexes) {
    List<Element> keys = indexes.stream().map(index -> new Element(host32(index), false)).toList();
    return transaction.addConstantSet(Transaction.TYPE_IFINDEX, 4, false, keys);
  }

  private static Request update(Request out, String set) {
    // set, operation, key register
    return out.string(1, set).be32(3, NFT_DYNSET_OP_UPDATE).be32(4, REGISTER);
  }

  private Statements add(String name, Consumer<Request> attributes) {
    expressions.add(out -> expression(out, name, attributes));
    return this;
  }

  private static void expression(Request out, String name, Consumer<Request> attributes) {
    out.string(1, name).nested(2, () -> attributes.accept(out));
  }

  private static void data(Request out, int type, byte[] value) {
    out.nested(type, () -> out.bytes(Transaction.NFTA_DATA_VALUE, value));
  }

  /** A DSCP at its place in the first two bytes of the header. */
  private static int dscpBits(boolean v6, int dscp) {
    return (dscp & 0x3F) << (v6 ? 6 : 2);
  }

  private static byte[] name(String name) {
    return Arrays.copyOf(name.getBytes(StandardCharsets.UTF_8), IFNAMSIZ);
  }

  private static byte[] network16(int value) {
    return new byte[] {(byte) (value >> 8), (byte) value};
  }

  private static byte[] host32(int value) {
    return ByteBuffer.allocate(4).order(ByteOrder.nativeOrder()).putInt(value).array();
  }
}
