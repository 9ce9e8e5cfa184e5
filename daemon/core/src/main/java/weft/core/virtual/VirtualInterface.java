package weft.core.virtual;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.TrafficSample;
import weft.core.net.Address;
import weft.core.net.Datagram;
import weft.core.net.LinkType;
import weft.core.net.NetInterface;

/** A network device of a virtual node. What it sends reaches the far ends of its links. */
public final class VirtualInterface {
  private static final int FRAME_OVERHEAD_BYTES = 42;

  private final VirtualNode node;
  private final String name;
  private final String settings;
  private final List<VirtualLink> links = new ArrayList<>();
  private int index;
  private Address address;
  private int prefixLength = 32;
  private int mtu = 1500;
  private boolean carrier = true;
  private boolean present = true;
  private long controlBytes;
  private long sentBytes;
  private long receivedBytes;

  VirtualInterface(VirtualNode node, String name, int index, String settings) {
    this.node = node;
    this.name = name;
    this.index = index;
    this.settings = settings;
    this.address = node.address();
  }

  public VirtualNode node() {
    return node;
  }

  public String name() {
    return name;
  }

  public Address address() {
    return address;
  }

  public VirtualInterface address(Address changed) {
    address = changed;
    return changed();
  }

  public VirtualInterface prefixLength(int changed) {
    prefixLength = changed;
    return changed();
  }

  public VirtualInterface mtu(int changed) {
    mtu = changed;
    return changed();
  }

  public VirtualInterface carrier(boolean on) {
    carrier = on;
    return changed();
  }

  /** Deletes the device, or creates it anew with another index. */
  public VirtualInterface present(boolean exists) {
    index += exists && !present ? 1000 : 0;
    present = exists;
    return changed();
  }

  /** The Ethernet bytes of the datagrams that it has sent. */
  public long controlBytes() {
    return controlBytes;
  }

  /** Sends a datagram, whether or not a router runs here. */
  public void transmit(Datagram datagram) {
    if (up()) {
      int frameBytes = datagram.payload().length() + FRAME_OVERHEAD_BYTES;
      controlBytes += frameBytes;
      sentBytes += frameBytes;
      node.mesh().tapped(this, datagram);
      node.mesh().medium().transmit(this, datagram);
    }
  }

  void putOnLinks(Datagram datagram) {
    boolean broadcast =
        datagram.peer().equals(Address.BROADCAST)
            || (prefixLength < 32 && datagram.peer().equals(device().subnetBroadcast()));
    for (VirtualLink link : links) {
      if (broadcast || datagram.peer().equals(link.other(this).address)) {
        link.carry(this, datagram, datagram.payload().length() + FRAME_OVERHEAD_BYTES);
      }
    }
  }

  /** Hands a datagram to the router as if it had just arrived from {@code source}. */
  public void deliver(Address source, Datagram datagram) {
    if (up()) {
      receivedBytes += datagram.payload().length() + FRAME_OVERHEAD_BYTES;
      Datagram arrived =
          new Datagram(name, source, datagram.port(), datagram.ttl(), datagram.payload());
      long now = node.mesh().now();
      node.tell(router -> router.receive(arrived, now));
    }
  }

  @Override
  public String toString() {
    return node + ":" + name;
  }

  String settings() {
    return settings;
  }

  boolean present() {
    return present;
  }

  boolean up() {
    return present && carrier;
  }

  void attach(VirtualLink link) {
    links.add(link);
  }

  /** The interface in range that has an address, in either family; null if there is none. */
  @Nullable VirtualInterface neighbor(Address gateway) {
    for (VirtualLink link : links) {
      VirtualInterface far = link.other(this);
      if (up()
          && far.up()
          && link.passes(this)
          && (gateway.equals(far.address) || gateway.equals(far.linkLocal()))) {
        return far;
      }
    }
    return null;
  }

  /** Adds bytes other than the router's own to the device's totals. */
  public void countData(int sent, int received) {
    sentBytes += sent;
    receivedBytes += received;
  }

  /**
   * Counts a packet that a neighbour has forwarded to it, which shows the neighbour to be alive.
   */
  public void receiveData(VirtualInterface from, int bytes) {
    countData(0, bytes);
    node.dataArrived(new NextHop(name, from.address));
  }

  TrafficSample.Totals totals() {
    return new TrafficSample.Totals(receivedBytes, sentBytes);
  }

  NetInterface device() {
    return new NetInterface(
        name,
        index,
        carrier,
        mtu,
        LinkType.WIRELESS,
        List.of(address),
        Address.BROADCAST,
        linkLocal(),
        prefixLength);
  }

  private Address linkLocal() {
    return new Address(true, 0xFE80L << 48, node.address().low() << 32 | index);
  }

  private VirtualInterface changed() {
    node.interfacesChanged();
    return this;
  }
}
