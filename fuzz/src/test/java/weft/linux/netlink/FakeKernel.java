package weft.linux.netlink;

import com.sun.jna.NativeLibrary;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import weft.fuzz.Oracles;
import weft.linux.libc.ErrnoException;
import weft.linux.libc.Libc;

/** A real {@link NetlinkSocket} on one end of a socket pair, and an input's bytes on the other. */
public final class FakeKernel {
  public static final int MAX_BYTES = 2048;
  private static final int MAX_DATAGRAMS = 6;

  private final int fd;
  private final NetlinkSocket socket;
  private final ByteBuffer buffer = Libc.buffer(2 * MAX_BYTES);
  private int lastRequest;

  public FakeKernel() {
    int[] ends = new int[2];
    Object[] arguments = {Libc.AF_UNIX, Libc.SOCK_DGRAM | Libc.O_NONBLOCK, 0, ends};
    Libc.check(NativeLibrary.getProcess().getFunction("socketpair").invokeInt(arguments), "pair");
    fd = ends[0];
    socket = new NetlinkSocket(ends[1], 0);
  }

  /** A message that answers a reader's first request, or a later one. */
  public static byte[] bytes(Request message, int request) {
    ByteBuffer out = ByteBuffer.allocate(Attributes.align(message.length()));
    message.copyTo(out.order(ByteOrder.nativeOrder()), request, 0);
    return out.array();
  }

  /** A message as the kernel would give it back. */
  public static Message echo(Request message) {
    return new Message(ByteBuffer.wrap(bytes(message, 0)).order(ByteOrder.nativeOrder()), 0);
  }

  /** What a reader makes of these answers, which no earlier datagram may colour. */
  public <T> Optional<T> answer(List<byte[]> datagrams, Function<NetlinkSocket, T> reader) {
    Optional<T> result = answer(datagrams, reader, 0);
    Oracles.same(result, answer(datagrams, reader, -1), "nothing past a message's end is read");
    return result;
  }

  private <T> Optional<T> answer(
      List<byte[]> datagrams, Function<NetlinkSocket, T> reader, int staleByte) {
    byte[] stale = new byte[buffer.capacity()];
    Arrays.fill(stale, (byte) staleByte);
    send(stale);
    datagrams.stream().limit(MAX_DATAGRAMS).forEach(datagram -> send(numbered(datagram)));
    try {
      return Oracles.unless(ErrnoException.class, () -> reader.apply(socket));
    } finally {
      socket.drain(unread -> {});
      countRequests();
    }
  }

  private void countRequests() {
    for (int length; (length = Libc.recv(fd, buffer.clear(), buffer.capacity(), 0)) > 0; ) {
      for (int at = 0; at < length; at += Attributes.align(buffer.getInt(at))) {
        lastRequest++;
      }
    }
  }

  /** An input counts requests from 0; the socket has counted since it was made. */
  private byte[] numbered(byte[] datagram) {
    ByteBuffer bytes = ByteBuffer.wrap(datagram.clone()).order(ByteOrder.nativeOrder());
    for (int at = 0; at + Message.HEADER <= datagram.length; ) {
      bytes.putInt(at + 8, bytes.getInt(at + 8) + lastRequest + 1);
      at += Attributes.align(Math.min(MAX_BYTES, Math.max(Message.HEADER, bytes.getInt(at))));
    }
    return bytes.array();
  }

  private void send(byte[] datagram) {
    Libc.check(Libc.write(fd, buffer.clear().put(datagram).rewind(), datagram.length), "answer");
  }
}
