package weft.app.loop;

import io.netty.channel.IoHandle;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerContext;
import io.netty.channel.IoOps;
import io.netty.channel.IoRegistration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.linux.libc.Poller;

/** Drives Netty's loop with poll(2), where its epoll library does not exist, as on 32-bit ARM. */
final class PollIoHandler implements IoHandler {
  private final List<Entry> entries = new ArrayList<>();
  private List<Entry> polled = List.of();
  private volatile Poller poller = new Poller(0);

  @Override
  public int run(IoHandlerContext context) {
    if (!polled.equals(entries)) {
      // A wake-up of the old poller is not lost: its task is queued, so this turn will not block.
      polled = List.copyOf(entries);
      Poller old = poller;
      poller = new Poller(polled.size());
      old.close();
      for (int slot = 0; slot < polled.size(); slot++) {
        poller.watch(slot, polled.get(slot).watched.fd().intValue());
      }
    }
    long waitNanos = context.canBlock() ? context.delayNanos(System.nanoTime()) : 0;
    poller.await((int) ((Math.min(Math.max(waitNanos, 0), 1_000_000_000) + 999_999) / 1_000_000));
    int handled = 0;
    for (int slot = 0; slot < polled.size(); slot++) {
      if (poller.ready(slot) && polled.get(slot).isValid()) {
        polled.get(slot).watched.onInput().run();
        handled++;
      }
    }
    return handled;
  }

  @Override
  public IoRegistration register(IoHandle handle) {
    Entry entry = new Entry((Watched) handle);
    entries.add(entry);
    return entry;
  }

  @Override
  public void wakeup() {
    poller.wake();
  }

  @Override
  public boolean isCompatible(Class<? extends IoHandle> type) {
    return type == Watched.class;
  }

  private final class Entry implements IoRegistration {
    private final Watched watched;

    Entry(Watched watched) {
      this.watched = watched;
    }

    @Override
    @SuppressWarnings("TypeParameterUnusedInFormals")
    public <T> @Nullable T attachment() {
      return null;
    }

    @Override
    public long submit(IoOps ops) {
      throw new UnsupportedOperationException("only input is watched");
    }

    @Override
    public boolean isValid() {
      return entries.contains(this);
    }

    @Override
    public boolean cancel() {
      return entries.remove(this);
    }
  }
}
