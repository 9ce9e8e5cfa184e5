package weft.lab.traffic;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.List;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.wire.Batches;
import weft.core.wire.Hello;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.Quality;
import weft.core.wire.Tc;
import weft.lab.system.Disk;
import weft.lab.system.Namespace;
import weft.lab.system.Wait;

/**
 * A neighbour that costs one socket: it says what it is told to in olsrd's words, and hears
 * nothing. It stands in for a large mesh, or for one of a hundred neighbours.
 */
public final class OlsrSpeaker implements AutoCloseable {
  public static final Quality PERFECT = new Quality(Layout.ETX_FF, 255, 255);

  private static final long VALIDITY_NANOS = Duration.ofSeconds(288).toNanos();
  private static final long HELLO_INTERVAL_NANOS = Duration.ofSeconds(60).toNanos();
  private static final int PACKET_BYTES = 1400;

  private final Address address;
  private final DatagramChannel socket;
  private int packets = 1000;
  private int messages;
  private int ansn;

  /** The address must be one of a mesh interface in that namespace. */
  public OlsrSpeaker(Namespace where, Address address) {
    this.address = address;
    socket =
        where.call(
            () ->
                DatagramChannel.open(StandardProtocolFamily.INET)
                    .setOption(StandardSocketOptions.SO_BROADCAST, true)
                    .setOption(StandardSocketOptions.SO_REUSEADDR, true)
                    .bind(endpoint(address)));
  }

  public Address address() {
    return address;
  }

  /** Says that it hears this neighbour perfectly, and has chosen it as a relay. */
  public void hello(Address neighbor) {
    Hello.Entry entry =
        new Hello.Entry(neighbor, Hello.LinkState.SYMMETRIC, Hello.Role.RELAY, PERFECT);
    Bytes body = new Hello(HELLO_INTERVAL_NANOS, 3, List.of(entry)).encode();
    send(List.of(new Message(Message.LQ_HELLO, VALIDITY_NANOS, address, 1, 0, nextNumber(), body)));
  }

  /** The messages in which some node lists all its links anew. */
  public List<Message> topology(Address originator, List<Tc.Edge> edges) {
    return Tc.split(++ansn & 0xFFFF, edges).stream()
        .map(tc -> flooded(Message.LQ_TC, originator, tc.encode()))
        .toList();
  }

  public Message flooded(int type, Address originator, Bytes body) {
    int hops = originator.equals(address) ? 0 : 1;
    return new Message(type, VALIDITY_NANOS, originator, 255 - hops, hops, nextNumber(), body);
  }

  /** Sends messages in full packets, a millisecond apart as on an 11 Mbit/s link. */
  public void send(List<Message> all) {
    long pauseMillis = 0;
    for (List<Message> batch : Batches.of(all, Message::size, PACKET_BYTES)) {
      Wait.pause(Duration.ofMillis(pauseMillis));
      sendRaw(new Packet(++packets & 0xFFFF, batch).encode());
      pauseMillis = 1;
    }
  }

  public void sendRaw(Bytes payload) {
    Disk.get(() -> socket.send(payload.buffer(), endpoint(Address.BROADCAST)));
  }

  private int nextNumber() {
    return ++messages & 0xFFFF;
  }

  private static InetSocketAddress endpoint(Address address) {
    return new InetSocketAddress(
        Disk.get(() -> InetAddress.getByAddress(address.toBytes())), Ports.OLSR);
  }

  @Override
  public void close() {
    Disk.get(
        () -> {
          socket.close();
          return socket;
        });
  }
}
