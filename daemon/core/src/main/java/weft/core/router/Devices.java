package weft.core.router;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import weft.core.config.InterfaceSettings;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.NetInterface;
import weft.core.node.Node;
import weft.core.wire.Ports;

/** Decides which of the host's interfaces take part in the mesh, and which address names it. */
final class Devices {
  private final Node node;
  private final Neighborhood neighborhood;
  private List<NetInterface> all = List.of();

  Devices(Node node, Neighborhood neighborhood) {
    this.node = node;
    this.neighborhood = neighborhood;
  }

  void set(List<NetInterface> devices) {
    all = devices.stream().sorted(Comparator.comparing(NetInterface::name)).toList();
  }

  /** Brings the sockets and the mesh interfaces into line with the devices and the settings. */
  void apply() {
    Map<NetInterface, InterfaceSettings> wanted = new LinkedHashMap<>();
    Set<String> claimed = new HashSet<>();
    for (InterfaceSettings entry : node.settings().interfaces()) {
      for (NetInterface found : all) {
        if (entry.matches(found.name()) && claimed.add(found.name())) {
          NetInterface device = entry.narrow(found, node.settings().imports());
          if (!device.addresses().isEmpty()) {
            wanted.put(device, entry);
          } else if (device.running()) {
            node.notices().warn("no-address", entry.noAddress(device.name()));
          }
        }
      }
    }
    // Interfaces that the settings no longer name say goodbye while their sockets are still open.
    neighborhood.setInterfaces(wanted);
    Set<Integer> ports = new TreeSet<>(node.settings().mode().traits().ports());
    ports.addAll(List.of(Ports.OLSR, Ports.PROBE));
    node.host().listen(List.copyOf(wanted.keySet()), ports);
  }

  /** The configured ID; else the present one while the host has it; else the first interface's. */
  Address routerId() {
    Address configured = node.settings().routerId();
    if (configured != null) {
      if (!all.isEmpty() && !neighborhood.interfaces().isEmpty() && !onHost(configured)) {
        node.notices()
            .warn(
                "router-id-absent",
                "router-id "
                    + configured
                    + " is on no interface, so packets to it are not delivered; add it, to lo for example");
      }
      return configured;
    }
    return onHost(node.id())
        ? node.id()
        : neighborhood.interfaces().stream()
            .findFirst()
            .map(MeshInterface::address)
            .orElse(node.id());
  }

  private boolean onHost(Address address) {
    return all.stream().anyMatch(device -> device.addresses().contains(address));
  }
}
