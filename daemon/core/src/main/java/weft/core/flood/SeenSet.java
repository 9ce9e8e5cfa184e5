package weft.core.flood;

import weft.core.time.Nanos;
import weft.core.wire.Message;

/**
 * Remembers each flooded message exactly, for half a minute to a minute.
 *
 * <p>A window over sequence numbers would have to be reset when a node restarts, and old and new
 * numbers in flight together can reset it for ever. A set has no such state.
 */
public final class SeenSet {
  private static final long GENERATION = 30 * Nanos.SECOND;
  private static final int FIRST_SLOTS = 64;
  private static final int MAX_SLOTS = 1 << 19;

  // Open addressing; zero marks a free slot.
  private long[] young = new long[FIRST_SLOTS];
  private long[] old = new long[FIRST_SLOTS];
  private int youngCount;
  private long youngSince;

  /** What identifies a message, whatever its TTL and validity have become. */
  static long key(Message message) {
    long header =
        message.originator().low() << 32 | (long) message.sequence() << 8 | message.type();
    return mix(mix(header) + message.body().hashCode());
  }

  /** One key for several numbers. */
  public static long key(long... parts) {
    long key = 0;
    for (long part : parts) {
      key = mix(key + part + 1);
    }
    return key;
  }

  private static long mix(long value) {
    long product = (value ^ value >>> 32) * 0x9E3779B97F4A7C15L;
    return product ^ product >>> 29;
  }

  boolean contains(long key) {
    long entry = key == 0 ? 1 : key;
    return young[slot(young, entry)] == entry || old[slot(old, entry)] == entry;
  }

  /** Adds a key, and tells whether it is new. */
  public boolean add(long key, long now) {
    if (now - youngSince > GENERATION || 2 * youngCount >= MAX_SLOTS) {
      old = now - youngSince > 2 * GENERATION ? new long[FIRST_SLOTS] : young;
      young = new long[FIRST_SLOTS];
      youngCount = 0;
      youngSince = now;
    }
    if (contains(key)) {
      return false;
    }
    long entry = key == 0 ? 1 : key;
    if (2 * ++youngCount > young.length) {
      long[] grown = new long[2 * young.length];
      for (long kept : young) {
        if (kept != 0) {
          grown[slot(grown, kept)] = kept;
        }
      }
      young = grown;
    }
    young[slot(young, entry)] = entry;
    return true;
  }

  private static int slot(long[] table, long entry) {
    int at = (int) (entry >>> 20) & (table.length - 1);
    while (table[at] != 0 && table[at] != entry) {
      at = (at + 1) & (table.length - 1);
    }
    return at;
  }
}
