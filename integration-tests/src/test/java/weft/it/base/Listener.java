package weft.it.base;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.wire.Ports;
import weft.lab.mesh.Machine;
import weft.lab.system.Disk;

/** Collects the OLSR datagrams that one sender broadcasts to a machine without a daemon. */
final class Listener implements AutoCloseable {
  private final DatagramChannel socket;
  private final Address sender;
  private final List<Bytes> heard = new ArrayList<>();

  Listener(Machine machine, Address sender) {
    this.sender = sender;
    socket =
        machine
            .namespace()
            .call(
                () ->
                    DatagramChannel.open(StandardProtocolFamily.INET)
                        .setOption(StandardSocketOptions.SO_REUSEADDR, true)
                        .bind(new InetSocketAddress(Ports.OLSR)));
    Disk.get(() -> socket.configureBlocking(false));
  }

  /** All so far. */
  List<Bytes> heard() {
    ByteBuffer buffer = ByteBuffer.allocate(65_536);
    while (Disk.get(() -> socket.receive(buffer.clear())) instanceof InetSocketAddress from) {
      byte[] payload = new byte[buffer.flip().remaining()];
      buffer.get(payload);
      if (Address.of(from.getAddress().getAddress()).equals(sender)) {
        heard.add(Bytes.wrap(payload));
      }
    }
    return heard;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
