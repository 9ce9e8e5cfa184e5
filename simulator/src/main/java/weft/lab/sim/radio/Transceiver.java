package weft.lab.sim.radio;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.Rate;
import weft.core.virtual.VirtualInterface;
import weft.lab.topology.Port;

/** One mesh interface as the air knows it. Only this package changes it. */
public final class Transceiver {
  final int node;
  final VirtualInterface device;
  final Port port;
  final Deque<Frame> control = new ArrayDeque<>();
  final Deque<Frame> data = new ArrayDeque<>();
  private final Map<Address, Long> dataBytes = new HashMap<>();
  Map<Address, Reach> reach = Map.of();

  /** Those that its transmissions keep from starting, itself included. */
  Transceiver[] hearers = {this};

  /** How many primary users are transmitting on its channel here. */
  int primaryUsers;

  boolean region;

  /** It carries the frames, if the links have an SNR. */
  @Nullable Station station;

  /** What to do as soon as it hears nothing. */
  @Nullable Runnable whenIdle;

  private int heard;
  private long busySince;
  private long busyNanos;

  /** One direction of a link. */
  public record Reach(Transceiver to, Rate rate, double loss, long delayNanos) {}

  /** {@code node} is its node's number. */
  public Transceiver(int node, VirtualInterface device, Port port) {
    this.node = node;
    this.device = device;
    this.port = port;
  }

  public int node() {
    return node;
  }

  public VirtualInterface device() {
    return device;
  }

  public boolean wireless() {
    return port.channel() != null;
  }

  /** Who can receive it now, by address. */
  public Map<Address, Reach> reach() {
    return reach;
  }

  /** Changes the loss of a written link towards a neighbour. */
  public void setLoss(Transceiver to, double loss) {
    reach.computeIfPresent(
        to.device.address(), (address, old) -> new Reach(to, old.rate(), loss, old.delayNanos()));
  }

  public List<Transceiver> hearers() {
    return List.of(hearers);
  }

  /** For how long it has sent or heard others send. */
  public long busyNanos(long now) {
    return busyNanos + (heard > 0 ? now - busySince : 0);
  }

  /** The bytes of data that it has got across to a neighbour. */
  public long dataBytes(Address neighbor) {
    return dataBytes.getOrDefault(neighbor, 0L);
  }

  void count(Frame delivered) {
    if (!delivered.control()) {
      dataBytes.merge(delivered.to(), (long) delivered.bytes(), Long::sum);
    }
  }

  boolean sharesBand(@Nullable Channel other) {
    Channel own = port.channel();
    return own != null && other != null && own.overlaps(other);
  }

  boolean idle() {
    return heard == 0;
  }

  void hearStart(long now) {
    if (heard++ == 0) {
      busySince = now;
    }
  }

  void hearEnd(long now) {
    if (--heard == 0) {
      busyNanos += now - busySince;
      Runnable waiting = whenIdle;
      if (waiting != null) {
        whenIdle = null;
        waiting.run();
      }
    }
  }
}
