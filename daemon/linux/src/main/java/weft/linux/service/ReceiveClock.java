package weft.linux.service;

import java.nio.ByteBuffer;
import java.time.Instant;
import weft.linux.libc.ErrnoException;
import weft.linux.libc.Libc;

/** Reads when the kernel received the datagram that was last read from a socket. For one thread. */
public final class ReceiveClock {
  /** Two 64-bit numbers on every machine; Linux 5.2 and later. */
  private static final int SIOCGSTAMPNS_NEW = 0x80108907;

  /** Two C longs. */
  private static final int SIOCGSTAMPNS_OLD = 0x8907;

  private static final long LONGEST_WAIT_NANOS = 2_000_000_000L;

  private final ByteBuffer time = Libc.buffer(16);

  /** Starts stamping. Call it once on a new socket, and leave SO_TIMESTAMP off. */
  public void enable(int fd) {
    stampNanos(fd);
  }

  /** The time of arrival by the wall clock, in nanoseconds since 1970; -1 if there is none. */
  public long stampNanos(int fd) {
    boolean wide = true;
    if (Libc.ioctl(fd, SIOCGSTAMPNS_NEW, time) < 0) {
      if (Libc.errno() == ErrnoException.ENOENT || Libc.ioctl(fd, SIOCGSTAMPNS_OLD, time) < 0) {
        return -1;
      }
      wide = Libc.wordBytes() == 8;
    }
    return wide
        ? time.getLong(0) * 1_000_000_000L + time.getLong(8)
        : Integer.toUnsignedLong(time.getInt(0)) * 1_000_000_000L + time.getInt(4);
  }

  /**
   * The time of arrival on the scale of {@link System#nanoTime}. It is the present if there is no
   * stamp, or if the wall clock seems to have jumped since.
   */
  public long arrivalNanoTime(int fd) {
    long stamp = stampNanos(fd);
    Instant wall = Instant.now();
    long now = System.nanoTime();
    long age = wall.getEpochSecond() * 1_000_000_000L + wall.getNano() - stamp;
    return stamp < 0 || age < 0 || age > LONGEST_WAIT_NANOS ? now : now - age;
  }
}
