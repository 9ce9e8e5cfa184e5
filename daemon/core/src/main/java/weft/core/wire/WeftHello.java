package weft.core.wire;

import java.util.Optional;
import weft.core.net.Bytes;

/**
 * What a Weft node adds to each LQ_HELLO, in a message of its own in the same packet.
 *
 * @param run a random number that changes when the daemon restarts
 * @param radio the sending interface's ID
 * @param digest a hash of the sender's topology database
 * @param holdMillis if not zero, the sender is restarting and its links should be kept this long
 */
public record WeftHello(
    int run, int radio, int flags, int digest, int costPercent, int holdMillis) {
  /** The interface has just started and would like a hello back. */
  public static final int SOLICIT = 1;

  /** A primary user silences the interface; this is the last that it sends. */
  public static final int SILENCED = 2;

  /** The sender keeps no topology database. */
  public static final int ON_DEMAND = 4;

  /** The sender has only just restarted, so its database is no model to follow. */
  public static final int WARMING_UP = 8;

  public static final int MAX_MESSAGE_BYTES = Message.HEADER_BYTES + 28;

  private static final int VERSION = 1;
  private static final int BASE = 1;
  private static final int COST = 2;
  private static final int HOLD = 3;

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  /** Empty for a version that this release cannot read; its sender then counts as plain OLSR. */
  public static Optional<WeftHello> decode(Bytes body) {
    WireReader in = new WireReader(body);
    if (in.u8() != VERSION) {
      return Optional.empty();
    }
    WireReader base = new WireReader(Bytes.EMPTY);
    int costPercent = 100;
    int holdMillis = 0;
    for (Field field : Field.readAll(in)) {
      switch (field.type()) {
        case BASE -> base = field.reader();
        case COST -> costPercent = Math.max(100, field.reader().u16());
        case HOLD -> holdMillis = (int) Math.min(Integer.MAX_VALUE, field.reader().u32());
        default -> {}
      }
    }
    return Optional.of(
        new WeftHello(
            (int) base.u32(), base.u16(), base.u8(), (int) base.u32(), costPercent, holdMillis));
  }

  public Bytes encode() {
    WireWriter out = new WireWriter().u8(VERSION);
    Field.write(out, BASE, new WireWriter().u32(run).u16(radio).u8(flags).u32(digest));
    if (costPercent != 100) {
      Field.write(out, COST, new WireWriter().u16(costPercent));
    }
    if (holdMillis != 0) {
      Field.write(out, HOLD, new WireWriter().u32(holdMillis));
    }
    return out.align().toBytes();
  }
}
