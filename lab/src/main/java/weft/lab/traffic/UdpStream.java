package weft.lab.traffic;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.lab.system.Disk;
import weft.lab.system.LibC;
import weft.lab.system.Namespace;
import weft.lab.system.Wait;

/**
 * Datagrams at a steady rate, one way, over IPv4. Both ends are in this process and read one clock,
 * which gives each datagram's delay.
 */
public final class UdpStream implements AutoCloseable {
  public static final int PORT = 5004;

  private static final int PACKET_BYTES = 1250;
  private static final int HEADER_BYTES = 28;
  private static final Duration LAST_ARRIVAL = Duration.ofSeconds(1);

  /**
   * What arrived.
   *
   * @param delays in rising order
   */
  public record Result(int sent, List<Duration> delays) {
    public int lost() {
      return sent - delays.size();
    }

    /** The delay that this percentage of the arrivals did not exceed. There must be one. */
    public Duration percentile(int percent) {
      return delays.get((delays.size() * percent + 99) / 100 - 1);
    }
  }

  private final DatagramChannel out;
  private final DatagramChannel in;
  private final Thread sender;
  private final Thread receiver;
  private final Map<Long, Duration> delayBySendTime = new HashMap<>();
  private volatile boolean stopping;
  private int sent;

  /** The {@code rate} counts IP bytes. */
  public UdpStream(Namespace from, Address source, Namespace to, Address target, Rate rate) {
    InetSocketAddress destination = socket(target, PORT);
    long gapNanos = 8_000_000_000L * PACKET_BYTES / rate.bitsPerSecond();
    in = open(to, destination);
    out = open(from, socket(source, 0));
    receiver = Namespace.background("stream in", this::receive);
    sender = Namespace.background("stream out", () -> send(destination, gapNanos));
  }

  private static InetSocketAddress socket(Address address, int port) {
    return new InetSocketAddress(Disk.get(() -> InetAddress.getByAddress(address.toBytes())), port);
  }

  private static DatagramChannel open(Namespace where, InetSocketAddress local) {
    return where.call(() -> DatagramChannel.open(StandardProtocolFamily.INET).bind(local));
  }

  private void send(InetSocketAddress destination, long gapNanos) {
    LibC.hurryThisThread();
    ByteBuffer payload = ByteBuffer.allocate(PACKET_BYTES - HEADER_BYTES);
    for (long due = System.nanoTime(); !stopping; due += gapNanos) {
      while (due - System.nanoTime() > 0) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      sent++;
      try {
        out.send(payload.clear().putLong(0, System.nanoTime()), destination);
      } catch (IOException refused) {
        // Without a route, or on a silenced radio, the datagram is lost.
      }
    }
  }

  private void receive() {
    LibC.hurryThisThread();
    ByteBuffer payload = ByteBuffer.allocate(PACKET_BYTES);
    try {
      while (in.receive(payload.clear()) != null) {
        long sentAt = payload.getLong(0);
        delayBySendTime.putIfAbsent(sentAt, Duration.ofNanos(System.nanoTime() - sentAt));
      }
    } catch (IOException closed) {
      // The stream has ended.
    }
  }

  /** Stops sending, waits a second for what is under way, and sums up. */
  public Result stop() {
    stopping = true;
    Wait.pause(LAST_ARRIVAL);
    close();
    return new Result(sent, delayBySendTime.values().stream().sorted().toList());
  }

  @Override
  public void close() {
    stopping = true;
    Disk.get(
        () -> {
          try (in;
              out) {
            return true;
          }
        });
    Wait.join(sender);
    Wait.join(receiver);
  }
}
