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
  private @Nullable Address linkLocal;
  private boolean ipv4 = true;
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

  /** Takes its IPv4 address away, which leaves it the link-local one, or gives it back. */
  public VirtualInterface ipv4(boolean on) {
    ipv4 = on;
    return changed();
  }

  public Address linkLocal() {
    return linkLocal != null
        ? linkLocal
        : new Address(true, 0xFE80L << 48, node.address().low() << 32 | index);
  }

  public VirtualInterface linkLocal(Address changed) {
    linkLocal = changed;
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
      int frameBytes = frameBytes(datagram);
      controlBytes += frameBytes;
      sentBytes += frameBytes;
      node.mesh().tapped(this, datagram);
      node.mesh().medium().transmit(this, datagram);
    }
  }

  void putOnLinks(Datagram datagram) {
    boolean broadcast =
        datagram.peer().equals(Address.BROADCAST)
            || datagram.peer().equals(Address.ALL_NODES)
            || (prefixLength < 32 && datagram.peer().equals(device().subnetBroadcast()));
    for (VirtualLink link : links) {
      if (broadcast || link.other(this).has(datagram.peer())) {
        link.carry(this, datagram, frameBytes(datagram));
      }
    }
  }

  /** Hands a datagram to the router as if it had just arrived from {@code source}. */
  public void deliver(Address source, Datagram datagram) {
    if (up()) {
      receivedBytes += frameBytes(datagram);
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
      if (up() && far.up() && link.passes(this) && far.has(gateway)) {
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
    node.dataArrived(new NextHop(name, ipv4 && from.ipv4 ? from.address : from.linkLocal()));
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
        ipv4 ? List.of(address) : List.of(),
        Address.BROADCAST,
        linkLocal(),
        prefixLength);
  }

  boolean has(Address other) {
    return other.v6() ? other.equals(linkLocal()) : ipv4 && other.equals(address);
  }

  Address sourceOf(Datagram datagram) {
    return datagram.peer().v6() ? linkLocal() : address;
  }

  private static int frameBytes(Datagram datagram) {
    return datagram.payload().length() + FRAME_OVERHEAD_BYTES + (datagram.peer().v6() ? 20 : 0);
  }

  private VirtualInterface changed() {
    node.interfacesChanged();
    return this;
  }
}
