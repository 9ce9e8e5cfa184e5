package weft.lab.air;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import weft.core.net.Rate;
import weft.lab.system.DeviceBytes;
import weft.lab.system.Namespace;
import weft.lab.topology.Link;
import weft.lab.topology.Port;
import weft.lab.topology.Shaping;

/**
 * Works out busy time from the bytes that really crossed the air. On a channel with shared airtime
 * every radio sees the whole channel's use. Elsewhere a radio sees what it sent and received, over
 * the rate of its fastest link. A radio without any rate has no busy time.
 */
public final class AirtimeMeter {
  private final Namespace air;
  private final List<Air.Socket> sockets;
  private final UnaryOperator<Link> current;
  private Map<String, DeviceBytes> before = Map.of();
  private long beforeNanos;

  AirtimeMeter(Namespace air, List<Air.Socket> sockets, UnaryOperator<Link> current) {
    this.air = air;
    this.sockets = sockets.stream().filter(socket -> socket.port().channel() != null).toList();
    this.current = current;
  }

  /** The share of the time since the last call that each radio was busy. */
  public Map<Port, Double> read() {
    Map<String, DeviceBytes> now = DeviceBytes.read(air);
    long nowNanos = System.nanoTime();
    Map<Port, Double> busy = new LinkedHashMap<>();
    for (Air.Socket socket : sockets) {
      Shaping shared = socket.port().airtime();
      String device = shared == null ? socket.device() : socket.queue();
      DeviceBytes last = before.get(device);
      DeviceBytes latest = now.get(device);
      long capacity = shared == null ? fastestLink(socket.port()) : shared.rate().bitsPerSecond();
      if (last != null && latest != null && capacity > 0) {
        long bytes = latest.sent() - last.sent();
        bytes += shared == null ? latest.received() - last.received() : 0;
        double share = bytes * 8e9 / ((double) capacity * (nowNanos - beforeNanos));
        busy.put(socket.port(), Math.max(0, Math.min(1, share)));
      }
    }
    before = now;
    beforeNanos = nowNanos;
    return busy;
  }

  private long fastestLink(Port port) {
    return port.links().stream()
        .map(current)
        .flatMap(link -> Stream.of(link.forward(), link.backward()))
        .mapToLong(way -> Objects.requireNonNullElse(way.rate(), Rate.ZERO).bitsPerSecond())
        .max()
        .orElse(0);
  }
}
