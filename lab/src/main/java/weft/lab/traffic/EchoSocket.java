package weft.lab.traffic;

import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalInt;
import weft.core.net.Address;
import weft.lab.system.LibC;
import weft.lab.system.Namespace;

/**
 * ICMP echo from inside a namespace, with the sizes of ping's. The ping program itself spins on a
 * core at 100 packets a second, which would disturb the daemons that it is to measure.
 */
public final class EchoSocket implements AutoCloseable {
  private static final int AF_INET = 2;
  private static final int AF_INET6 = 10;
  private static final int SOCK_DGRAM = 2;
  private static final int BYTES = 64;
  private static final int TOKEN_OFFSET = 8;

  private final int fd;

  public EchoSocket(Namespace where, boolean v6) {
    int type = SOCK_DGRAM | LibC.O_NONBLOCK | LibC.O_CLOEXEC;
    fd =
        where.call(
            () ->
                LibC.check(
                    LibC.CALL.socket(v6 ? AF_INET6 : AF_INET, type, v6 ? 58 : 1),
                    "open an ICMP socket"));
  }

  /** Sends a request that the reply will name by its token. Without a route it is just lost. */
  public void send(Address to, int token) {
    ByteBuffer request = ByteBuffer.allocate(BYTES).put((byte) (to.v6() ? 128 : 8));
    request.putShort(6, (short) token).putInt(TOKEN_OFFSET, token);
    ByteBuffer peer = ByteBuffer.allocate(28).order(ByteOrder.nativeOrder());
    peer.putShort((short) (to.v6() ? AF_INET6 : AF_INET)).put(to.v6() ? 8 : 4, to.toBytes());
    LibC.CALL.sendto(fd, request.array(), new NativeLong(BYTES), 0, peer.array(), peer.capacity());
  }

  /** The token of the next reply, if one comes within this time. */
  public OptionalInt receive(long nanos) {
    LibC.awaitInput(fd, nanos);
    byte[] reply = new byte[BYTES];
    return LibC.CALL.read(fd, reply, new NativeLong(BYTES)).intValue() == BYTES
        ? OptionalInt.of(ByteBuffer.wrap(reply).getInt(TOKEN_OFFSET))
        : OptionalInt.empty();
  }

  @Override
  public void close() {
    LibC.CALL.close(fd);
  }
}
