package weft.linux.link;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.TrafficSample.Totals;
import weft.core.net.Address;
import weft.core.net.NetInterface;
import weft.linux.libc.Libc;
import weft.linux.netlink.Attributes;
import weft.linux.netlink.Message;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.netlink.Request;

/** Follows the host's interfaces. Events only say that something changed; a dump says what. */
public final class Interfaces implements AutoCloseable {
  private static final int RTM_DELLINK = 17;
  private static final int RTM_GETLINK = 18;
  private static final int RTM_NEWADDR = 20;
  private static final int RTM_DELADDR = 21;
  private static final int RTM_GETADDR = 22;
  private static final int RTM_GETSTATS = 94;
  private static final int IFLA_EXT_MASK = 29;
  private static final int RTEXT_FILTER_SKIP_STATS = 8;
  private static final int IFLA_STATS_LINK_64 = 1;
  private static final int IFA_ADDRESS = 1;
  private static final int IFA_LOCAL = 2;
  private static final int IFA_LABEL = 3;
  private static final int IFA_BROADCAST = 4;
  private static final int IFA_F_OPTIMISTIC = 4;
  private static final int IFA_F_DADFAILED = 8;
  private static final int IFA_F_TENTATIVE = 0x40;
  private static final int RT_SCOPE_LINK = 253;

  private record Assigned(
      int index,
      Address address,
      int prefixLength,
      int scope,
      @Nullable Address broadcast,
      String label) {}

  private final NetlinkSocket socket;
  private final Consumer<List<NetInterface>> listener;
  private final LinkTypes types = new LinkTypes(Path.of("/sys/class/net"));
  private final Request statistics = new Request(RTM_GETSTATS, 0).put32(0).put32(0).put32(1);
  private final Set<Integer> interrupted = new HashSet<>();
  private final Activity activity = new Activity();
  private Map<String, Totals> lastTotals = Map.of();
  private Map<Integer, Link> links = Map.of();
  private List<NetInterface> all = List.of();
  private boolean stale = true;
  private Losses losses = new Losses();
  private boolean behind;

  public Interfaces(NetlinkSocket socket, Consumer<List<NetInterface>> listener) {
    this.socket = socket;
    this.listener = listener;
  }

  /** The interfaces of the calling thread's namespace at this moment. It needs no privilege. */
  public static List<NetInterface> now() {
    try (NetlinkSocket socket = NetlinkSocket.open(NetlinkSocket.ROUTE);
        Interfaces interfaces = new Interfaces(socket, changed -> {})) {
      interfaces.refresh();
      return interfaces.all();
    }
  }

  /** In the order of their indexes. */
  public List<NetInterface> all() {
    return all;
  }

  /** Takes note of any rtnetlink event. */
  public void heard(Message event) {
    int type = event.type();
    if (type == RTM_NEWADDR || type == RTM_DELADDR) {
      stale = true;
      if (type == RTM_DELADDR) {
        losses.links().add(event.u32(4));
        Optional.ofNullable(event.attributes(8).address(IFA_LOCAL))
            .ifPresent(losses.addresses()::add);
      }
    } else if ((type == Link.RTM_NEWLINK || type == RTM_DELLINK)
        && event.u8(0) == 0
        && !Link.radioNews(event)) {
      // Bridges report their ports under another family.
      Link link = Link.read(event);
      behind |= type == Link.RTM_NEWLINK && !links.containsKey(link.index());
      if (type == RTM_DELLINK || !link.equals(links.get(link.index()))) {
        stale = true;
        losses.links().add(link.index());
        if (type == RTM_DELLINK || !link.running()) {
          interrupted.add(link.index());
        }
      }
    }
  }

  /** Makes the next {@link #refresh} ask the kernel. */
  public void distrust() {
    stale = true;
  }

  /** Whether an interface has come that {@link #all} does not list yet. */
  public boolean behind() {
    return behind;
  }

  public boolean stale() {
    return stale;
  }

  /**
   * Reads the interfaces and tells the listener of a change. The kernel announces a change before
   * it drops the routes, but the link dump waits for it to finish.
   */
  public Losses refresh() {
    Request linkDump = new Request(RTM_GETLINK, 0).put(new byte[Link.HEADER_BYTES]);
    Map<Integer, Link> found = new TreeMap<>();
    for (Link link :
        socket.dump(linkDump.u32(IFLA_EXT_MASK, RTEXT_FILTER_SKIP_STATS), Link::read)) {
      found.put(link.index(), link);
      Link before = links.get(link.index());
      if (before != null && !link.equals(before)) {
        losses.links().add(link.index());
      }
      if (before != null && before.carrierChanges() != link.carrierChanges()) {
        interrupted.add(link.index());
      }
    }
    List<Assigned> addresses =
        socket.dump(new Request(RTM_GETADDR, 0).put32(0).put32(0), Interfaces::readAddress);
    addresses.sort(Comparator.comparingInt(Assigned::scope));
    links = found;
    lastTotals = Map.of();
    Set<Integer> flapped = new HashSet<>();
    for (NetInterface before : all) {
      if (before.running() && interrupted.contains(before.index())) {
        flapped.add(before.index());
      }
    }
    if (!flapped.isEmpty()) {
      publish(addresses, flapped);
    }
    publish(addresses, Set.of());
    Losses lost = losses;
    interrupted.clear();
    stale = false;
    behind = false;
    losses = new Losses();
    return lost;
  }

  /** The byte counts of these interfaces, as far as they exist. */
  public Map<String, Totals> totals(Set<String> names) {
    if (!activity.seen()
        && lastTotals.size() == names.size()
        && lastTotals.keySet().containsAll(names)) {
      return lastTotals;
    }
    Map<String, Totals> totals = new HashMap<>();
    socket.dump(
        statistics,
        message -> {
          Link link = links.get(message.u32(4));
          if (link != null && names.contains(link.name())) {
            ByteBuffer counts = message.attributes(12).struct(IFLA_STATS_LINK_64);
            if (counts.limit() >= 32) {
              totals.put(link.name(), new Totals(counts.getLong(16), counts.getLong(24)));
            }
          }
          return null;
        });
    lastTotals = totals;
    return totals;
  }

  @Override
  public void close() {
    activity.close();
  }

  private void publish(List<Assigned> addresses, Set<Integer> down) {
    List<NetInterface> described = new ArrayList<>();
    for (Link link : links.values()) {
      described.add(describe(link, addresses, link.running() && !down.contains(link.index())));
    }
    if (!described.equals(all)) {
      all = List.copyOf(described);
      listener.accept(all);
    }
  }

  private NetInterface describe(Link link, List<Assigned> addresses, boolean running) {
    List<Address> ipv4 = new ArrayList<>();
    Map<Address, NetInterface.Detail> others = new HashMap<>();
    Address broadcast = Address.BROADCAST;
    Address linkLocal = null;
    int prefixLength = 32;
    for (Assigned assigned : addresses) {
      if (assigned.index != link.index()) {
        continue;
      }
      if (!assigned.address.v6()) {
        if (ipv4.isEmpty() && assigned.broadcast != null) {
          broadcast = assigned.broadcast;
        }
        prefixLength = ipv4.isEmpty() ? assigned.prefixLength : prefixLength;
        if (!ipv4.isEmpty() || assigned.label.contains(":")) {
          others.put(
              assigned.address,
              new NetInterface.Detail(
                  assigned.prefixLength,
                  Objects.requireNonNullElse(assigned.broadcast, Address.BROADCAST),
                  assigned.label));
        }
        ipv4.add(assigned.address);
      } else if (assigned.scope == RT_SCOPE_LINK && linkLocal == null) {
        linkLocal = assigned.address;
      }
    }
    return new NetInterface(
        link.name(),
        link.index(),
        running,
        link.mtu(),
        types.of(link, links.values()),
        List.copyOf(ipv4),
        broadcast,
        linkLocal,
        prefixLength,
        Map.copyOf(others));
  }

  private static @Nullable Assigned readAddress(Message message) {
    Attributes fields = message.attributes(8);
    // On a point-to-point device IFA_ADDRESS is the peer's.
    Address address = fields.address(fields.has(IFA_LOCAL) ? IFA_LOCAL : IFA_ADDRESS);
    int flags = message.u8(2) & (IFA_F_TENTATIVE | IFA_F_OPTIMISTIC | IFA_F_DADFAILED);
    boolean usable = flags != IFA_F_TENTATIVE && (flags & IFA_F_DADFAILED) == 0;
    boolean ip = message.u8(0) == Libc.AF_INET || message.u8(0) == Libc.AF_INET6;
    if (address == null || !usable || !ip) {
      return null;
    }
    // ifconfig gives a /32 address itself as its broadcast address.
    Address broadcast = fields.address(IFA_BROADCAST);
    return new Assigned(
        message.u32(4),
        address,
        message.u8(1),
        message.u8(3),
        address.equals(broadcast) ? null : broadcast,
        fields.string(IFA_LABEL));
  }
}
