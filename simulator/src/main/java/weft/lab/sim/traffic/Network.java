package weft.lab.sim.traffic;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import weft.core.forwarding.Flow;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.time.Nanos;
import weft.core.virtual.DataPacket;
import weft.core.virtual.Medium;
import weft.core.virtual.Verdict;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;
import weft.lab.sim.radio.Air;
import weft.lab.sim.radio.Frame;
import weft.lab.sim.radio.Transceiver;

/**
 * Takes packets hop by hop through the nodes' kernels and the air, and the routers' datagrams too.
 */
public final class Network implements Medium {
  /** IPv4 and UDP. */
  static final int UDP_HEADERS = 28;

  private static final int TTL = 64;

  /** Where a packet that a router holds carries its number. */
  private static final int NUMBER_AT = UDP_HEADERS;

  private static final long HOLD_NANOS = 10 * Nanos.SECOND;

  private final VirtualMesh mesh;
  private final Air air;
  private final boolean idealControl;
  private final Map<VirtualInterface, Transceiver> radios = new HashMap<>();
  private final Map<Long, Parcel> held = new HashMap<>();
  private Steering steering = Steering.KERNELS;
  private long lastHeld;
  private long expired;

  /** Decides a packet's next hop. */
  public interface Steering {
    Steering KERNELS = (node, packet, ingress) -> node.forward(packet, ingress, true);

    Verdict at(VirtualNode node, DataPacket packet, String ingress);
  }

  private record Parcel(int hops, ObjIntConsumer<VirtualNode> arrival) {}

  /** With {@code idealControl} the routers' datagrams take no airtime. */
  public Network(VirtualMesh mesh, Air air, List<Transceiver> all, boolean idealControl) {
    this.mesh = mesh;
    this.air = air;
    this.idealControl = idealControl;
    all.forEach(radio -> radios.put(radio.device(), radio));
  }

  public void steer(Steering other) {
    steering = other;
  }

  public Transceiver radio(VirtualNode node, String interfaceName) {
    return Objects.requireNonNull(radios.get(node.radio(interfaceName)));
  }

  /** How many packets have gone round in a loop until their TTL ran out. */
  public long expired() {
    return expired;
  }

  @Override
  public void transmit(VirtualInterface from, Datagram datagram) {
    Frame frame =
        new Frame(
            datagram.peer(),
            datagram.payload().length() + UDP_HEADERS,
            true,
            datagram.urgent(),
            to -> to.device().deliver(from.address(), datagram));
    Transceiver radio = Objects.requireNonNull(radios.get(from));
    if (idealControl) {
      air.sendIdeally(radio, frame);
    } else {
      air.send(radio, frame);
    }
  }

  /** Sends on a packet that was captured. What else a router injects, an ICMP error, is dropped. */
  @Override
  public void inject(VirtualNode node, Bytes ipPacket) {
    DataPacket packet = DataPacket.parse(ipPacket);
    if (packet.protocol() == Flow.UDP || packet.protocol() == Flow.TCP) {
      Parcel parcel = held.remove(ipPacket.buffer().getLong(NUMBER_AT));
      if (parcel != null) {
        forward(node, PacketEdit.LOCAL, packet, parcel);
      }
    }
  }

  /** Sends a packet; {@code arrival} is told the last node and the hops if it gets there. */
  public void send(VirtualNode from, DataPacket packet, ObjIntConsumer<VirtualNode> arrival) {
    forward(from, PacketEdit.LOCAL, packet, new Parcel(0, arrival));
  }

  private void forward(VirtualNode node, String ingress, DataPacket packet, Parcel parcel) {
    Verdict verdict = steering.at(node, packet, ingress);
    NextHop hop = verdict.hop();
    if (hop != null && parcel.hops() == TTL) {
      expired++;
    } else if (hop != null) {
      Transceiver out = radio(node, hop.interfaceName());
      out.device().countData(packet.size(), 0);
      air.send(
          out,
          new Frame(
              hop.gateway(),
              packet.size(),
              false,
              false,
              in -> arrive(out.device(), in.device(), verdict.packet(), parcel)));
    } else if (verdict.outcome() == Walk.Outcome.DELIVERED) {
      parcel.arrival().accept(node, parcel.hops());
    } else if (verdict.outcome() == Walk.Outcome.CAPTURED) {
      capture(node, verdict.packet(), parcel);
    }
  }

  private void arrive(
      VirtualInterface from, VirtualInterface in, DataPacket packet, Parcel parcel) {
    in.receiveData(from, packet.size());
    forward(in.node(), in.name(), packet, new Parcel(parcel.hops() + 1, parcel.arrival()));
  }

  private void capture(VirtualNode node, DataPacket packet, Parcel parcel) {
    long number = ++lastHeld;
    byte[] bytes = packet.toBytes().toArray();
    ByteBuffer.wrap(bytes).putLong(NUMBER_AT, number);
    held.put(number, parcel);
    mesh.scheduler().timer(() -> held.remove(number)).after(HOLD_NANOS);
    node.tell(router -> router.captured(Bytes.wrap(bytes)));
  }
}
