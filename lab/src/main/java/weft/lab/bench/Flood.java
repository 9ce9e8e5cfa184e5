package weft.lab.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.locks.LockSupport;
import weft.lab.mesh.Machine;
import weft.lab.system.Disk;
import weft.lab.system.Namespace;
import weft.lab.system.Wait;

/** UDP at a steady rate. Unlike iperf3, it goes on when its route is gone for a moment. */
final class Flood implements AutoCloseable {
  private static final int DISCARD_PORT = 9;
  private static final int BYTES = 1400;

  private final DatagramChannel socket;
  private final Thread thread;
  private volatile boolean closed;

  Flood(Machine from, Machine to, double mbit) {
    InetAddress target = Disk.get(() -> InetAddress.getByAddress(to.address().toBytes()));
    socket = from.namespace().call(() -> DatagramChannel.open(StandardProtocolFamily.INET));
    long intervalNanos = Math.round(BYTES * 8e3 / mbit);
    thread =
        Namespace.background(
            "flood", () -> run(new InetSocketAddress(target, DISCARD_PORT), intervalNanos));
  }

  private void run(InetSocketAddress target, long intervalNanos) {
    ByteBuffer payload = ByteBuffer.allocate(BYTES);
    for (long dueNanos = System.nanoTime(); !closed; dueNanos += intervalNanos) {
      LockSupport.parkNanos(dueNanos - System.nanoTime());
      try {
        socket.send(payload.clear(), target);
      } catch (IOException noRoute) {
        // This datagram is lost, as on the air.
      }
    }
  }

  @Override
  public void close() throws IOException {
    closed = true;
    Wait.join(thread);
    socket.close();
  }
}
