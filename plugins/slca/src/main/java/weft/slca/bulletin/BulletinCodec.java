package weft.slca.bulletin;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.wire.Field;
import weft.core.wire.Malformed;
import weft.core.wire.WireReader;
import weft.core.wire.WireWriter;
import weft.slca.reservation.Conversation;
import weft.slca.reservation.Reservation;
import weft.slca.reservation.Terms;

/**
 * A version byte, a serial number, then one {@link Field} per item; the package comment has the
 * layout.
 */
public final class BulletinCodec {
  private static final int VERSION = 1;
  private static final int CLAIM = 1;
  private static final int LOAD = 2;
  private static final int IDLE = 3;
  private static final int NO_FAMILY = 0;

  private BulletinCodec() {}

  /** A node with nothing to say advertises no bytes. */
  public static Bytes encode(Bulletin bulletin) {
    if (bulletin.isEmpty()) {
      return Bytes.EMPTY;
    }
    WireWriter out = new WireWriter().u8(VERSION).u16(bulletin.serial());
    bulletin.claims().forEach(claim -> Field.write(out, CLAIM, write(claim)));
    bulletin.loads().forEach(load -> Field.write(out, LOAD, write(load)));
    for (Reservation.Key key : bulletin.idle()) {
      Field.write(out, IDLE, new WireWriter().address(key.originator()).u32(key.id()));
    }
    return out.toBytes();
  }

  /** Throws {@link Malformed} unless all of it is sound. */
  public static Bulletin decode(Address originator, Bytes bytes) {
    if (bytes.length() == 0) {
      return Bulletin.EMPTY;
    }
    WireReader in = new WireReader(bytes);
    if (in.u8() != VERSION) {
      throw new Malformed("an unknown version");
    }
    int serial = in.u16();
    Map<Reservation.Key, Bulletin.Claim> claims = new LinkedHashMap<>();
    List<Bulletin.Load> loads = new ArrayList<>();
    List<Reservation.Key> idle = new ArrayList<>();
    for (Field field : Field.readAll(in)) {
      WireReader value = field.reader();
      if (field.type() == CLAIM) {
        Bulletin.Claim claim = claim(originator, value);
        claims.putIfAbsent(claim.reservation().key(), claim);
      } else if (field.type() == LOAD) {
        loads.add(load(value));
      } else if (field.type() == IDLE) {
        idle.add(new Reservation.Key(value.address(), (int) value.u32()));
      }
    }
    if (Math.max(claims.size(), idle.size()) > Bulletin.MAX_RESERVATIONS
        || loads.size() > Bulletin.MAX_LOADS) {
      throw new Malformed("too many items");
    }
    return new Bulletin(serial, List.copyOf(claims.values()), loads, idle);
  }

  private static WireWriter write(Bulletin.Claim claim) {
    Reservation reservation = claim.reservation();
    Conversation conversation = reservation.conversation();
    WireWriter out = new WireWriter().u32(reservation.key().id()).u32(reservation.logicalTime());
    out.u32(claim.validMillis()).u64(reservation.rateBps());
    out.u8(reservation.terms().priority()).u32(reservation.terms().idleSeconds());
    out.u8(conversation.protocol().number());
    out.u16(conversation.sourcePort()).u16(conversation.destinationPort());
    out.u8(conversation.to().v6() ? 6 : 4);
    return out.bytes(Bytes.wrap(conversation.from().toBytes()))
        .bytes(Bytes.wrap(conversation.to().toBytes()));
  }

  private static Bulletin.Claim claim(Address originator, WireReader in) {
    Reservation.Key key = new Reservation.Key(originator, (int) in.u32());
    long logicalTime = in.u32();
    long validMillis = in.u32();
    Rate rate = new Rate(in.u64());
    int priority = in.u8();
    int idleSeconds = (int) in.u32();
    Conversation.Protocol protocol =
        Conversation.Protocol.of(in.u8()).orElseThrow(() -> new Malformed("an unknown protocol"));
    int sourcePort = in.u16();
    int destinationPort = in.u16();
    int length = isV6(in.u8()) ? 16 : 4;
    Address from = Address.of(in.bytes(length).toArray());
    Address to = Address.of(in.bytes(length).toArray());
    try {
      Conversation conversation = new Conversation(from, to, protocol, sourcePort, destinationPort);
      Terms terms = new Terms(conversation, rate, priority, idleSeconds);
      return new Bulletin.Claim(new Reservation(key, logicalTime, terms), validMillis);
    } catch (IllegalArgumentException senseless) {
      throw new Malformed("a reservation with impossible terms");
    }
  }

  private static WireWriter write(Bulletin.Load load) {
    Exit exit = load.exit();
    WireWriter out =
        new WireWriter().address(exit.neighbor()).u16(exit.radio()).u16(exit.neighborRadio());
    out.u32(load.bitsPerSecond() / 1000).u32(load.since());
    Prefix destination = load.destination();
    return destination == null
        ? out.u8(NO_FAMILY)
        : out.u8(destination.v6() ? 6 : 4).prefix(destination);
  }

  private static Bulletin.Load load(WireReader in) {
    Exit exit = new Exit(in.address(), in.u16(), in.u16());
    long bitsPerSecond = in.u32() * 1000;
    long since = in.u32();
    int family = in.u8();
    return new Bulletin.Load(
        exit, family == NO_FAMILY ? null : in.prefix(isV6(family)), since, bitsPerSecond);
  }

  private static boolean isV6(int family) {
    if (family != 4 && family != 6) {
      throw new Malformed("an unknown address family");
    }
    return family == 6;
  }
}
