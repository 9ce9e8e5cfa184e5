package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import weft.core.forwarding.Flow;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;
import weft.core.net.Scope;

/** A {@link Probe} on the wire: version (1 byte), type (1), fields. Later fields are skipped. */
public final class ProbeCodec {
  /** What a {@link Probe.Stored} adds to its messages. */
  public static final int STORED_OVERHEAD_BYTES = 4;

  /** A {@link Probe.Pull} without entries, and each entry. */
  public static final int PULL_OVERHEAD_BYTES = 14;

  public static final int HELD_BYTES = 8;

  /** As many entries as fit a {@link Probe.Pull} on any MTU. */
  public static final int MAX_HELD = 52;

  private static final int VERSION = 1;

  private ProbeCodec() {}

  /** Empty for a version or type that this release does not know. */
  public static Optional<Probe> decode(Bytes payload) {
    WireReader in = new WireReader(payload);
    if (in.u8() != VERSION) {
      return Optional.empty();
    }
    return Optional.ofNullable(
        switch (in.u8()) {
          case 1 -> new Probe.Echo(in.u16(), in.u64());
          case 2 -> new Probe.EchoReply(in.u16(), in.u64(), in.u32());
          case 3 -> new Probe.TrainPacket(in.u16(), in.u8(), in.u8(), payload.length());
          case 4 -> new Probe.TrainResult(in.u16(), in.u32() * 1000);
          case 5 -> new Probe.Pull(in.u16(), in.address(), in.address(), readHeld(in));
          case 6 -> new Probe.Stored(Message.readAll(new WireReader(in.bytes(in.u16()))));
          case 7 -> new Probe.PullDone(in.u16(), in.address());
          case 8 -> new Probe.Challenge(in.u64());
          case 9 -> new Probe.Proof(in.u64());
          case 10 -> new Probe.Extensions(readPacket(in));
          case 11 -> new Probe.Multicast(readPacket(in), false);
          case 12 -> new Probe.Multicast(readPacket(in), true);
          case 13 -> new Probe.Pull(in.u16(), in.address(), in.address(), readHeld(in), in.u16());
          case 14 -> readTrace(in, false);
          case 15 -> readTrace(in, true);
          default -> null;
        });
  }

  /** Whether a payload is a {@link Probe.Multicast} that has gone out over IPv4 too. */
  public static boolean isCopy(Bytes payload) {
    return payload.length() > 1 && payload.at(0) == VERSION && payload.at(1) == 12;
  }

  private static Packet readPacket(WireReader in) {
    return new Packet(in.u16(), Message.readAll(in));
  }

  private static void write(Packet packet, WireWriter out) {
    out.u16(packet.sequence());
    packet.messages().forEach(message -> message.write(out));
  }

  private static List<Probe.Held> readHeld(WireReader in) {
    List<Probe.Held> held = new ArrayList<>();
    for (int left = in.u16(); left > 0; left--) {
      held.add(new Probe.Held(in.address(), in.u32()));
    }
    return held;
  }

  private static Probe.Trace readTrace(WireReader in, boolean v6) {
    Address origin = in.address();
    int number = in.u16();
    boolean planned = in.u8() != 0;
    int dscp = in.u8();
    Flow flow = new Flow(in.prefix(v6), in.prefix(v6), in.u8(), in.u16(), in.u16());
    List<Scope> destinations = new ArrayList<>();
    for (int left = in.u16(); left > 0; left--) {
      destinations.add(new Scope(in.prefix(v6), v6 ? in.prefix(true) : null));
    }
    return new Probe.Trace(origin, number, planned, dscp, flow, destinations);
  }

  private static void writeTrace(Probe.Trace trace, WireWriter out) {
    Flow flow = trace.flow();
    out.u8(flow.to().v6() ? 15 : 14).address(trace.origin()).u16(trace.number());
    out.u8(trace.planned() ? 1 : 0).u8(trace.dscp()).prefix(flow.from()).prefix(flow.to());
    out.u8(flow.protocol()).u16(flow.sourcePort()).u16(flow.destinationPort());
    out.u16(trace.destinations().size());
    for (Scope scope : trace.destinations()) {
      out.prefix(scope.destination());
      if (scope.v6()) {
        out.prefix(Objects.requireNonNullElse(scope.source(), Prefix.all(true)));
      }
    }
  }

  /** As many destinations as fit a {@link Probe.Trace} on any MTU. */
  public static int maxTraced(boolean v6) {
    return v6 ? 11 : 80;
  }

  public static Bytes encode(Probe probe) {
    WireWriter out = new WireWriter().u8(VERSION);
    if (probe instanceof Probe.Echo echo) {
      out.u8(1).u16(echo.sequence()).u64(echo.sentNanos());
    } else if (probe instanceof Probe.EchoReply reply) {
      out.u8(2).u16(reply.sequence()).u64(reply.sentNanos()).u32(reply.heldMicros());
    } else if (probe instanceof Probe.TrainPacket packet) {
      out.u8(3)
          .u16(packet.train())
          .u8(packet.index())
          .u8(packet.count())
          .zeros(packet.size() - out.length());
    } else if (probe instanceof Probe.TrainResult result) {
      out.u8(4).u16(result.train()).u32(result.rateBps() / 1000);
    } else if (probe instanceof Probe.Pull pull) {
      out.u8(pull.recentMillis() == 0 ? 5 : 13);
      out.u16(pull.request()).address(pull.first()).address(pull.last());
      out.u16(pull.held().size());
      pull.held().forEach(held -> out.address(held.originator()).u32(held.version()));
      if (pull.recentMillis() != 0) {
        out.u16(pull.recentMillis());
      }
    } else if (probe instanceof Probe.Trace trace) {
      writeTrace(trace, out);
    } else if (probe instanceof Probe.Stored stored) {
      out.u8(6).u16(stored.messages().stream().mapToInt(Message::size).sum());
      stored.messages().forEach(message -> message.write(out));
    } else if (probe instanceof Probe.PullDone done) {
      out.u8(7).u16(done.request()).address(done.through());
    } else if (probe instanceof Probe.Challenge challenge) {
      out.u8(8).u64(challenge.nonce());
    } else if (probe instanceof Probe.Proof proof) {
      out.u8(9).u64(proof.nonce());
    } else if (probe instanceof Probe.Extensions extensions) {
      write(extensions.packet(), out.u8(10));
    } else if (probe instanceof Probe.Multicast multicast) {
      write(multicast.packet(), out.u8(multicast.copy() ? 12 : 11));
    }
    return out.toBytes();
  }
}
