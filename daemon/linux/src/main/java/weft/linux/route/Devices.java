package weft.linux.route;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
  private final Set<String> mesh;
  private final String captureDevice;

  /** Addresses that the whole mesh can answer, the router's own first. */
  private final List<Address> sources = new ArrayList<>();

  public Devices(
      List<NetInterface> all, Set<String> mesh, @Nullable Address routerId, String captureDevice) {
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
        } else if (device.running() && mesh.contains(device.name()) && routable(address)) {
          sources.add(address);
        }
      }
    }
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
   * interface's first address; that is wrong only if there is none, or it is link-local.
   */
  @Nullable Address source(List<Hop> hops) {
    for (Hop hop : hops) {
      NetInterface device = byIndex.get(hop.index());
      if (device != null
          && (device.addresses().isEmpty() || !routable(device.addresses().get(0)))) {
        return sources.isEmpty() ? null : sources.get(0);
      }
    }
    return null;
  }

  /** The source for captured packets: if possible one to which the same prefix leads back. */
  @Nullable Address captureSource(Prefix captured) {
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
    return device != null && mesh.contains(device.name());
  }

  private static boolean routable(Address address) {
    return Prefix.host(address).routable();
  }
}
