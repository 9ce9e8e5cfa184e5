package weft.lab.air;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import weft.core.net.Bytes;
import weft.lab.system.LibC;
import weft.lab.system.Namespace;
import weft.lab.system.Wait;

/** Gives each frame that goes into a tap back after a delay. It needs no netem in the kernel. */
final class DelayLine implements AutoCloseable {
  private static final int MAX_FRAMES = 20_000;
  private static final long IDLE_NANOS = 50_000_000;

  private record Held(long dueNanos, Bytes frame) {}

  private final Tap tap;
  private final Thread thread;
  private volatile long delayNanos;
  private volatile boolean closed;

  DelayLine(Tap tap) {
    this.tap = tap;
    thread = Namespace.background("delay", this::relay);
  }

  void delay(Duration delay) {
    delayNanos = delay.toNanos();
  }

  private void relay() {
    LibC.hurryThisThread();
    Queue<Held> held = new ArrayDeque<>();
    while (!closed) {
      Held next = held.peek();
      long waitNanos = next == null ? IDLE_NANOS : next.dueNanos() - System.nanoTime();
      if (waitNanos <= 0) {
        tap.write(held.remove().frame().toArray());
      } else {
        tap.read(Math.min(waitNanos, IDLE_NANOS))
            .filter(frame -> held.size() < MAX_FRAMES)
            .ifPresent(
                frame -> held.add(new Held(System.nanoTime() + delayNanos, Bytes.wrap(frame))));
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    Wait.join(thread);
    tap.close();
  }
}
