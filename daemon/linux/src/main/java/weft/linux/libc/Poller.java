package weft.linux.libc;

import java.nio.ByteBuffer;

/** Lets one thread wait for a few descriptors, and any thread wake it. */
public final class Poller implements AutoCloseable {
  private static final int POLLFD_BYTES = 8;
  private static final short POLLIN = 1;

  private final int slots;
  private final ByteBuffer descriptors;
  private final ByteBuffer one = Libc.buffer(8).putLong(0, 1);
  private final ByteBuffer count = Libc.buffer(8);
  private final int wakeup;
  private boolean closed;

  public Poller(int slots) {
    this.slots = slots;
    descriptors = Libc.buffer((slots + 1) * POLLFD_BYTES);
    wakeup = Libc.check(Libc.eventfd(0, Libc.O_CLOEXEC | Libc.O_NONBLOCK), "open an eventfd");
    for (int slot = 0; slot <= slots; slot++) {
      watch(slot, slot == slots ? wakeup : -1);
    }
  }

  /** Puts a descriptor in a slot; -1 empties it. */
  public void watch(int slot, int fd) {
    descriptors.putInt(slot * POLLFD_BYTES, fd).putShort(slot * POLLFD_BYTES + 4, POLLIN);
  }

  /** Returns on input, an error on a descriptor, a {@link #wake}, a signal or the timeout. */
  public void await(int timeoutMillis) {
    if (Libc.poll(descriptors, slots + 1, timeoutMillis) > 0 && ready(slots)) {
      Libc.read(wakeup, count, 8);
    }
  }

  /** Whether the last wait found input or an error in this slot. */
  public boolean ready(int slot) {
    return descriptors.getShort(slot * POLLFD_BYTES + 6) != 0;
  }

  public synchronized void wake() {
    if (!closed) {
      Libc.write(wakeup, one, 8);
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      Libc.close(wakeup);
    }
  }
}
