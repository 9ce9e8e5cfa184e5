package weft.linux.sysctl;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import weft.core.net.NetInterface;

/**
 * Works out which sysctls to write, and in which order.
 *
 * <p>A key is a path under /proc/sys/net with "#" and the index for an interface, since names
 * change: {@code ipv4/conf/#3/rp_filter}. A key that does not exist reads as -1.
 */
final class SysctlPlan {
  static final String IPV4_FORWARDING = "ipv4/ip_forward";
  static final String IPV6_FORWARDING = "ipv6/conf/all/forwarding";

  /** A write; one that is not essential is skipped in silence if it cannot be made. */
  record Step(String key, int value, boolean essential) {}

  private final Needs needs;
  private final ToIntFunction<String> current;
  private final ToIntFunction<String> original;
  private final List<NetInterface> mesh = new ArrayList<>();
  private final List<Step> steps = new ArrayList<>();
  private final List<String> disturbed = new ArrayList<>();

  SysctlPlan(Needs needs, ToIntFunction<String> current, ToIntFunction<String> original) {
    this.needs = needs;
    this.current = current;
    this.original = original;
    for (NetInterface device : needs.interfaces()) {
      if (needs.mesh().contains(device.name())) {
        mesh.add(device);
      }
    }
    forwarding();
    reversePathFilter();
    neighbors();
    if (needs.ipv6()) {
      ipv6Forwarding();
    }
    if (needs.multipath()) {
      hashByFlow("ipv4");
      if (needs.ipv6()) {
        hashByFlow("ipv6");
      }
    }
  }

  List<Step> steps() {
    return steps;
  }

  /** Keys that the kernel changes by itself when one of the steps is written. */
  List<String> disturbed() {
    return disturbed;
  }

  private void forwarding() {
    if (current.applyAsInt(IPV4_FORWARDING) == 0) {
      disturbed.add("ipv4/conf/all/accept_redirects");
      disturbed.addAll(everywhere("ipv4", "forwarding"));
    }
    require(IPV4_FORWARDING, 1);
    // A redirect is sent if either "all" or the interface says so.
    require("ipv4/conf/all/send_redirects", 0);
    for (NetInterface device : mesh) {
      require(key("ipv4/conf", device, "forwarding"), 1);
      require(key("ipv4/conf", device, "send_redirects"), 0);
      prefer(key("ipv4/conf", device, "accept_redirects"), 0);
    }
  }

  /**
   * Even the loose filter drops the first hello of a neighbour, to which there is no route yet. The
   * larger of "all" and the interface's value counts, so the other interfaces take over "all".
   */
  private void reversePathFilter() {
    int all = original.applyAsInt("ipv4/conf/all/rp_filter");
    if (all > 0 && current.applyAsInt("ipv4/conf/default/rp_filter") < all) {
      disturbed.addAll(everywhere("ipv4", "rp_filter"));
      prefer("ipv4/conf/default/rp_filter", all);
    }
    for (NetInterface device : needs.interfaces()) {
      String key = key("ipv4/conf", device, "rp_filter");
      if (mesh.contains(device) || device.name().equals(needs.captureDevice())) {
        require(key, 0);
      } else if (all > 0 && current.applyAsInt(key) < all) {
        prefer(key, all);
      }
    }
    require("ipv4/conf/all/rp_filter", 0);
  }

  private void neighbors() {
    // arp_filter, and arp_ignore above 1, leave a neighbour outside the subnet without an answer.
    require("ipv4/conf/all/arp_filter", 0);
    if (current.applyAsInt("ipv4/conf/all/arp_ignore") > 1) {
      require("ipv4/conf/all/arp_ignore", 1);
    }
    for (NetInterface device : mesh) {
      require(key("ipv4/conf", device, "arp_filter"), 0);
      String ignore = key("ipv4/conf", device, "arp_ignore");
      if (current.applyAsInt(ignore) > 1) {
        require(ignore, 1);
      } else if (mesh.size() > 1 && !device.addresses().isEmpty()) {
        // Of two radios that hear each other, only the one with the address may answer for it.
        prefer(ignore, 1);
      }
      // With three tries a second apart, resolution fails now and then on a lossy link.
      boolean ipv6 = needs.ipv6() || needs.mixed().contains(device.name());
      for (String family : ipv6 ? List.of("ipv4", "ipv6") : List.of("ipv4")) {
        prefer(key(family + "/neigh", device, "retrans_time_ms"), 200);
        prefer(key(family + "/neigh", device, "ucast_solicit"), 25);
        prefer(key(family + "/neigh", device, "mcast_solicit"), 15);
      }
    }
  }

  /** Forwarding makes an interface drop its advertised default route, unless accept_ra is 2. */
  private void ipv6Forwarding() {
    if (current.applyAsInt(IPV6_FORWARDING) == 0) {
      for (String forwarding : everywhere("ipv6", "forwarding")) {
        disturbed.add(forwarding);
        String acceptRa = forwarding.replace("forwarding", "accept_ra");
        if (current.applyAsInt(forwarding) == 0 && current.applyAsInt(acceptRa) == 1) {
          prefer(acceptRa, 2);
        }
      }
      require(IPV6_FORWARDING, 1);
    }
  }

  /** By default the kernel hashes addresses only, so all flows of two hosts take one next hop. */
  private void hashByFlow(String family) {
    String key = family + "/fib_multipath_hash_policy";
    if (current.applyAsInt(key) == 0) {
      require(key, 1);
    }
  }

  private List<String> everywhere(String family, String name) {
    List<String> keys = new ArrayList<>(List.of(family + "/conf/default/" + name));
    for (NetInterface device : needs.interfaces()) {
      keys.add(key(family + "/conf", device, name));
    }
    return keys;
  }

  private static String key(String folder, NetInterface device, String name) {
    return folder + "/#" + device.index() + "/" + name;
  }

  private void require(String key, int value) {
    steps.add(new Step(key, value, true));
  }

  private void prefer(String key, int value) {
    steps.add(new Step(key, value, false));
  }
}
