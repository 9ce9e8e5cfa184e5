package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import weft.core.net.Bytes;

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
          case 3 -> new Probe.TrainCar(in.u16(), in.u8(), in.u8(), payload.length());
          case 4 -> new Probe.TrainResult(in.u16(), in.u32() * 1000);
          case 5 -> new Probe.Pull(in.u16(), in.address(), in.address(), readHeld(in));
          case 6 -> new Probe.Stored(Message.readAll(new WireReader(in.bytes(in.u16()))));
          case 7 -> new Probe.PullDone(in.u16(), in.address());
          case 8 -> new Probe.Challenge(in.u64());
          case 9 -> new Probe.Proof(in.u64());
          case 10 -> new Probe.Extensions(readPacket(in));
          case 11 -> new Probe.Multicast(readPacket(in), false);
          case 12 -> new Probe.Multicast(readPacket(in), true);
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

  public static Bytes encode(Probe probe) {
    WireWriter out = new WireWriter().u8(VERSION);
    if (probe instanceof Probe.Echo echo) {
      out.u8(1).u16(echo.sequence()).u64(echo.sentNanos());
    } else if (probe instanceof Probe.EchoReply reply) {
      out.u8(2).u16(reply.sequence()).u64(reply.sentNanos()).u32(reply.heldMicros());
    } else if (probe instanceof Probe.TrainCar car) {
      out.u8(3).u16(car.train()).u8(car.index()).u8(car.count()).zeros(car.size() - out.length());
    } else if (probe instanceof Probe.TrainResult result) {
      out.u8(4).u16(result.train()).u32(result.rateBps() / 1000);
    } else if (probe instanceof Probe.Pull pull) {
      out.u8(5).u16(pull.request()).address(pull.first()).address(pull.last());
      out.u16(pull.held().size());
      pull.held().forEach(held -> out.address(held.originator()).u32(held.version()));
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
