package weft.linux.route;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.core.net.NetInterface;
import weft.core.net.Prefix;

/** The interfaces that routes can use now, and the source addresses that go with them. */
public final class Devices {
  private static final int HEAVIEST = 256;

  private final Map<String, NetInterface> running = new HashMap<>();
  private final Map<Integer, NetInterface> byIndex = new HashMap<>();
  private final Map<String, Address> mesh;
  private final @Nullable Address preferred;
  private final String captureDevice;

  /** Addresses that the whole mesh can answer, the router's own first. */
  private final List<Address> sources = new ArrayList<>();

  /**
   * Takes stock of the host.
   *
   * @param mesh the mesh interfaces, each with the address by which the mesh knows it
   * @param preferred the source for all routes, used while the host has that address
   */
  public Devices(
      List<NetInterface> all,
      Map<String, Address> mesh,
      @Nullable Address routerId,
      @Nullable Address preferred,
      String captureDevice) {
    this.mesh = mesh;
    this.captureDevice = captureDevice;
    for (NetInterface device : all) {
      byIndex.put(device.index(), device);
      if (device.running()) {
        running.put(device.name(), device);
      }
      for (Address address : device.addresses()) {
        if (address.equals(routerId) && routable(address)) {
          sources.add(0, address);
        } else if (device.running()
            && address.equals(mesh.get(device.name()))
            && routable(address)) {
          sources.add(address);
        }
      }
    }
    this.preferred = preferred != null && has(preferred) ? preferred : null;
  }

  public boolean has(Address address) {
    return byIndex.values().stream().anyMatch(device -> device.addresses().contains(address));
  }

  /** Those of the next hops whose interface runs, each once; a lone one has weight 1. */
  List<Hop> resolve(List<NextHop> wanted) {
    List<Hop> hops = new ArrayList<>(wanted.size());
    for (NextHop hop : wanted) {
      NetInterface device = running.get(hop.interfaceName());
      if (device != null) {
        hops.add(new Hop(device.index(), hop.gateway(), hop.weight()));
      }
    }
    hops.sort(Hop.ORDER);
    for (int i = hops.size() - 1; i >= 0; i--) {
      int weight = hops.get(i).weight();
      while (i > 0 && Hop.ORDER.compare(hops.get(i - 1), hops.get(i)) == 0) {
        hops.remove(i--);
        weight += hops.get(i).weight();
      }
      hops.set(i, hops.get(i).weighing(Math.max(1, Math.min(HEAVIEST, weight))));
    }
    return hops.size() == 1 ? List.of(hops.get(0).weighing(1)) : List.copyOf(hops);
  }

  /**
   * The source for an IPv4 route over these hops. Null leaves it to the kernel, which takes the
   * interface's first address; that is wrong if there is none, or the mesh does not know it.
   */
  @Nullable Address source(List<Hop> hops) {
    if (preferred != null) {
      return preferred;
    }
    for (Hop hop : hops) {
      NetInterface device = Objects.requireNonNull(byIndex.get(hop.index()));
      Address known = mesh.get(device.name());
      if (known != null && device.addresses().indexOf(known) > 0) {
        return known;
      }
      if (device.addresses().isEmpty() || !routable(device.addresses().get(0))) {
        return sources.isEmpty() ? null : sources.get(0);
      }
    }
    return null;
  }

  /** The source for captured packets: if possible one to which the same prefix leads back. */
  @Nullable Address captureSource(Prefix captured) {
    if (preferred != null && !captured.v6()) {
      return preferred;
    }
    for (Address source : sources) {
      if (captured.contains(source)) {
        return source;
      }
    }
    return sources.isEmpty() || captured.v6() ? null : sources.get(0);
  }

  /** The index of the capture device; 0 if it does not run. */
  int captureIndex() {
    NetInterface device = running.get(captureDevice);
    return device == null ? 0 : device.index();
  }

  boolean inMesh(int index) {
    NetInterface device = byIndex.get(index);
    return device != null && mesh.containsKey(device.name());
  }

  private static boolean routable(Address address) {
    return Prefix.host(address).routable();
  }
}
