package weft.app.loop;

import io.netty.channel.IoEvent;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.unix.FileDescriptor;

/** A descriptor that somebody else opened and will close, as Netty wants to see it. */
record Watched(FileDescriptor fd, Runnable onInput) implements EpollIoHandle {
  Watched(int fd, Runnable onInput) {
    this(new FileDescriptor(fd), onInput);
  }

  @Override
  public void handle(IoRegistration registration, IoEvent event) {
    onInput.run();
  }

  @Override
  public void close() {}
}
