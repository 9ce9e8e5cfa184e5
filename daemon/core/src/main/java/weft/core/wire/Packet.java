package weft.core.wire;

import java.util.List;
import weft.core.net.Bytes;

/** An OLSR packet (RFC 3626, 3.3.1). */
public record Packet(int sequence, List<Message> messages) {
  public static final int HEADER_BYTES = 4;

  public static Packet decode(Bytes payload) {
    WireReader in = new WireReader(payload);
    int length = in.u16();
    if (length != payload.length()) {
      throw new Malformed("its length field says " + length + " of " + payload.length() + " bytes");
    }
    return new Packet(in.u16(), Message.readAll(in));
  }

  public static int size(List<Message> messages) {
    int length = HEADER_BYTES;
    for (Message message : messages) {
      length += message.size();
    }
    return length;
  }

  public Bytes encode() {
    WireWriter out = new WireWriter().u16(size(messages)).u16(sequence);
    messages.forEach(message -> message.write(out));
    return out.toBytes();
  }
}
