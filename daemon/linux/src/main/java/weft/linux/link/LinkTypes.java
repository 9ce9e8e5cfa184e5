package weft.linux.link;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import weft.core.net.LinkType;

/** Tells radios, cables and tunnels apart. */
final class LinkTypes {
  /** ARPHRD numbers: the three of IEEE 802.11, IEEE 802.15.4, 6LoWPAN and AX.25. */
  private static final Set<Integer> RADIO_HARDWARE = Set.of(801, 802, 803, 804, 825, 3);

  /** ARPHRD numbers: PPP, IPIP, IP6IP6, SIT, GRE, IP6GRE, and none, as WireGuard and TUN have. */
  private static final Set<Integer> TUNNEL_HARDWARE = Set.of(512, 768, 769, 776, 778, 823, 0xFFFE);

  /** Tunnels that look like Ethernet. */
  private static final Set<String> TUNNEL_KINDS =
      Set.of("tun", "gretap", "ip6gretap", "erspan", "vxlan", "geneve", "l2tpeth");

  private static final Set<String> STACKED_KINDS = Set.of("vlan", "macvlan", "ipvlan");

  private final Path devices;

  /** The folder is {@code /sys/class/net}. */
  LinkTypes(Path devices) {
    this.devices = devices;
  }

  /** A VLAN has the type of its lower device, and a bridge with a radio in it is wireless. */
  LinkType of(Link link, Collection<Link> all) {
    return of(link, all, new HashSet<>());
  }

  /** A device that has been {@code seen} has nothing to add, so devices in a circle end here. */
  private LinkType of(Link link, Collection<Link> all, Set<Integer> seen) {
    if (!seen.add(link.index())) {
      return LinkType.WIRED;
    }
    if (RADIO_HARDWARE.contains(link.hardware()) || wifi(link)) {
      return LinkType.WIRELESS;
    }
    if (TUNNEL_HARDWARE.contains(link.hardware()) || TUNNEL_KINDS.contains(link.kind())) {
      return LinkType.TUNNEL;
    }
    for (Link other : all) {
      boolean below = other.index() == link.lower() && STACKED_KINDS.contains(link.kind());
      if (below && other.index() != link.index()) {
        return of(other, all, seen);
      }
      if (other.master() == link.index() && of(other, all, seen) == LinkType.WIRELESS) {
        return LinkType.WIRELESS;
      }
    }
    return LinkType.WIRED;
  }

  private boolean wifi(Link link) {
    // A name outside ASCII cannot be made a path in every locale.
    boolean plain = link.name().chars().allMatch(letter -> letter < 128);
    return plain
        && (link.kind().isEmpty() || link.kind().equals("virt_wifi"))
        && (Files.exists(devices.resolve(link.name() + "/phy80211"))
            || Files.exists(devices.resolve(link.name() + "/wireless")));
  }
}
