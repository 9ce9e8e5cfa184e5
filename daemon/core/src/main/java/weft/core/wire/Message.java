package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import weft.core.net.Address;
import weft.core.net.Bytes;

/** An OLSR message (RFC 3626, 3.3.2) with its body unread, which is how it is relayed. */
public record Message(
    int type, long validityNanos, Address originator, int ttl, int hops, int sequence, Bytes body) {
  public static final int HELLO = 1;
  public static final int TC = 2;
  public static final int MID = 3;
  public static final int HNA = 4;
  public static final int NAMES = 130;
  public static final int LQ_HELLO = 201;
  public static final int LQ_TC = 202;
  public static final int WEFT_HELLO = 221;
  public static final int WEFT_ADVERT = 222;
  public static final int WEFT_SIGNATURE = Signature.OLSR_TYPE;

  public static final int HEADER_BYTES = 12;

  /**
   * The largest body of a flooded message. Relays never split one, so it must fit a signed packet
   * on the smallest MTU that a mesh may have, 576.
   */
  public static final int FLOODED_BODY_LIMIT = 432;

  public int size() {
    return HEADER_BYTES + body.length();
  }

  /** Whether it is of a type that OLSR repeats every few seconds. */
  public boolean periodic() {
    return type == TC || type == LQ_TC || type == MID || type == HNA;
  }

  /** This message with another type and body. */
  public Message as(int otherType, Bytes otherBody) {
    return new Message(otherType, validityNanos, originator, ttl, hops, sequence, otherBody);
  }

  /** This message one hop on. */
  public Message relayed() {
    return new Message(type, validityNanos, originator, ttl - 1, hops + 1, sequence, body);
  }

  static List<Message> readAll(WireReader in) {
    List<Message> messages = new ArrayList<>();
    while (in.hasMore()) {
      int type = in.u8();
      long validity = TimeByte.decode(in.u8());
      int size = in.u16();
      if (size < HEADER_BYTES || size % 4 != 0) {
        throw new Malformed("a message of " + size + " bytes");
      }
      messages.add(
          new Message(
              type,
              validity,
              in.address(),
              in.u8(),
              in.u8(),
              in.u16(),
              in.bytes(size - HEADER_BYTES)));
    }
    return messages;
  }

  void write(WireWriter out) {
    out.u8(type).u8(TimeByte.encode(validityNanos)).u16(size()).address(originator);
    out.u8(ttl).u8(hops).u16(sequence).bytes(body);
  }
}
