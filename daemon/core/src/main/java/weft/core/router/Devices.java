package weft.core.router;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import weft.core.config.InterfaceSettings;
import weft.core.host.Host;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.DrawnId;
import weft.core.net.NetInterface;
import weft.core.net.Scope;
import weft.core.node.Memory;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Ports;

/** Decides which of the host's interfaces take part in the mesh, and which address names it. */
final class Devices {
  /**
   * Linux takes up to 2 s to find that a new link-local address is no duplicate (RFC 4862, 5.4).
   */
  private static final long DUPLICATE_DETECTION = 3 * Nanos.SECOND;

  private final Node node;
  private final Memory memory;
  private final Host host;
  private final Neighborhood neighborhood;
  private final Timer complaint;
  private List<NetInterface> all = List.of();
  private List<String> unusable = List.of();

  Devices(Node node, Host host, Memory memory, Neighborhood neighborhood) {
    this.node = node;
    this.memory = memory;
    this.host = host;
    this.neighborhood = neighborhood;
    this.complaint =
        node.scheduler()
            .timer(() -> unusable.forEach(text -> node.notices().warn("no-address", text)));
  }

  void set(List<NetInterface> devices) {
    all = devices.stream().sorted(Comparator.comparing(NetInterface::name)).toList();
  }

  /** Brings the sockets and the mesh interfaces into line with the devices and the settings. */
  void apply() {
    Map<NetInterface, InterfaceSettings> wanted = new LinkedHashMap<>();
    Set<String> claimed = new HashSet<>();
    List<String> complaints = new ArrayList<>();
    for (InterfaceSettings entry : node.settings().interfaces()) {
      for (NetInterface found : all) {
        if (entry.matches(found.name()) && claimed.add(found.name())) {
          NetInterface device = node.settings().meshDevice(entry, found);
          if (!device.addresses().isEmpty()) {
            wanted.put(device, entry);
          } else if (device.running()) {
            complaints.add(node.settings().noAddress(entry, device.name()));
            complaint.after(node.settings().needsNoIpv4(entry) ? DUPLICATE_DETECTION : 0);
          }
        }
      }
    }
    unusable = complaints;
    // Interfaces that the settings no longer name say goodbye while their sockets are still open.
    neighborhood.setInterfaces(wanted);
    Set<Integer> ports = new TreeSet<>(node.settings().mode().traits().ports());
    ports.addAll(List.of(Ports.OLSR, Ports.PROBE));
    host.listen(List.copyOf(wanted.keySet()), ports);
  }

  /**
   * The configured ID; else the present one while the host has it; else the first IPv4 address of a
   * mesh interface; else a drawn one.
   */
  Address routerId() {
    Address configured = node.settings().routerId();
    if (configured != null) {
      if (!all.isEmpty()
          && !neighborhood.interfaces().isEmpty()
          && !onHost(configured)
          && !DrawnId.is(configured)) {
        node.notices()
            .warn(
                "router-id-absent",
                "router-id "
                    + configured
                    + " is on no interface, so packets to it are not delivered; add it, to lo for example");
      }
      return configured;
    }
    if (onHost(node.id()) || neighborhood.interfaces().isEmpty()) {
      return node.id();
    }
    return neighborhood.interfaces().stream()
        .map(MeshInterface::address)
        .filter(address -> !address.v6())
        .findFirst()
        .orElseGet(memory::drawnId);
  }

  /** An IPv4 address of the host inside one of these, default routes aside. */
  Optional<Address> addressIn(List<Scope> scopes) {
    List<Address> addresses = all.stream().flatMap(device -> device.addresses().stream()).toList();
    return scopes.stream()
        .map(Scope::destination)
        .filter(prefix -> prefix.length() > 1)
        .flatMap(prefix -> addresses.stream().filter(prefix::contains))
        .findFirst();
  }

  private boolean onHost(Address address) {
    return all.stream().anyMatch(device -> device.addresses().contains(address));
  }
}
