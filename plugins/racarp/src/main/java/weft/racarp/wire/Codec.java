package weft.racarp.wire;

import java.util.ArrayList;
import java.util.List;
import weft.core.net.Bytes;
import weft.core.wire.Malformed;
import weft.core.wire.WireReader;
import weft.core.wire.WireWriter;
import weft.racarp.wire.Message.ReplyAck;
import weft.racarp.wire.Message.RouteError;
import weft.racarp.wire.Message.RouteReply;
import weft.racarp.wire.Message.RouteRequest;
import weft.racarp.wire.Message.Unreachable;

/** Messages to bytes and back. */
public final class Codec {
  private static final int RREQ = 1;
  private static final int RREP = 2;
  private static final int RERR = 3;
  private static final int RREP_ACK = 4;

  private Codec() {}

  /** Throws {@link Malformed}, and nothing else, for bytes that are no AODV message. */
  public static Message decode(Bytes payload) {
    WireReader in = new WireReader(payload);
    int type = in.u8();
    int flags = in.u8();
    return switch (type) {
      case RREQ ->
          new RouteRequest(
              flags,
              in.u16() & 0xFF,
              (int) in.u32(),
              in.address(),
              (int) in.u32(),
              in.address(),
              (int) in.u32(),
              ExtensionCodec.readAll(in));
      case RREP ->
          new RouteReply(
              flags,
              in.u8() & 0x1F,
              in.u8(),
              in.address(),
              (int) in.u32(),
              in.address(),
              in.u32(),
              ExtensionCodec.readAll(in));
      case RERR -> readError(flags, in);
      case RREP_ACK -> new ReplyAck(ExtensionCodec.readAll(in));
      default -> throw new Malformed("an AODV message of type " + type);
    };
  }

  private static RouteError readError(int flags, WireReader in) {
    int count = in.u16() & 0xFF;
    if (count == 0) {
      throw new Malformed("a RERR without a destination");
    }
    List<Unreachable> destinations = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      destinations.add(new Unreachable(in.address(), (int) in.u32()));
    }
    RouteError error = new RouteError(flags, destinations, ExtensionCodec.readAll(in));
    Extension.Lengths lengths = error.find(Extension.Lengths.class);
    if (lengths != null && lengths.values().size() != count) {
      throw new Malformed("a RERR whose prefix lengths do not match its destinations");
    }
    return error;
  }

  public static Bytes encode(Message message) {
    WireWriter out = new WireWriter();
    if (message instanceof RouteRequest request) {
      out.u8(RREQ).u8(request.flags()).u8(0).u8(request.hopCount()).u32(request.id());
      out.address(request.destination()).u32(request.destinationSequence());
      out.address(request.originator()).u32(request.originatorSequence());
    } else if (message instanceof RouteReply reply) {
      out.u8(RREP).u8(reply.flags()).u8(reply.prefixSize()).u8(reply.hopCount());
      out.address(reply.destination()).u32(reply.destinationSequence());
      out.address(reply.originator()).u32(reply.lifetimeMillis());
    } else if (message instanceof RouteError error) {
      out.u8(RERR).u8(error.flags()).u8(0).u8(error.destinations().size());
      for (Unreachable entry : error.destinations()) {
        out.address(entry.destination()).u32(entry.sequence());
      }
    } else {
      out.u8(RREP_ACK).u8(0);
    }
    for (Extension extension : message.extensions()) {
      ExtensionCodec.write(out, extension);
    }
    return out.toBytes();
  }
}
