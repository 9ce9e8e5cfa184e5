package weft.app.doctor;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import weft.app.config.AbsentInterfaces;
import weft.app.config.Configuration;
import weft.app.doctor.Findings.Level;
import weft.core.config.InterfaceSettings;
import weft.core.config.RouterSettings;
import weft.core.net.LinkType;
import weft.core.net.NetInterface;
import weft.core.net.Prefix;
import weft.core.spectrum.SourcePlugin;
import weft.core.wire.Ports;
import weft.linux.libc.Libc;
import weft.linux.link.Interfaces;
import weft.linux.link.MeshForwarding;
import weft.linux.service.Privileges;

/** The interfaces, sysctls, ports and libraries of this network namespace. */
final class HostCheck {
  private static final Path IPV4 = Path.of("/proc/sys/net/ipv4");

  private final Findings findings;
  private final boolean daemonRuns;
  private final List<String> withoutIpv4 = new ArrayList<>();

  HostCheck(Findings findings, boolean daemonRuns) {
    this.findings = findings;
    this.daemonRuns = daemonRuns;
  }

  void examine(Configuration configuration) {
    try {
      Libc.close(-1);
    } catch (LinkageError missing) {
      findings.problem(
          "missing-library",
          "JNA's native part does not load (" + missing.getMessage() + "); install Weft again");
      return;
    }
    List<String> mesh = interfaces(configuration.router());
    // A daemon that may write them sets them right when it starts.
    if (daemonRuns || !configuration.kernel().sysctls() || readOnly()) {
      sysctls(mesh);
    }
    Set<Integer> ports = new TreeSet<>(configuration.router().mode().traits().ports());
    ports.addAll(List.of(Ports.OLSR, Ports.PROBE));
    FirewallCheck.examine(mesh, withoutIpv4, ports, findings);
    if (!withoutIpv4.isEmpty()) {
      FirewallCheck.examineLinkLocal(withoutIpv4, findings);
      ipv6Source(configuration.router());
    }
    if (!daemonRuns) {
      Privileges.missing().ifPresent(line -> findings.add(Level.WARNING, "privileges", line));
      ports.forEach(this::portIsFree);
      libraries(configuration);
    }
  }

  private static boolean readOnly() {
    return Privileges.missing().isEmpty() && !Files.isWritable(IPV4.resolve("ip_forward"));
  }

  /** Returns the mesh interfaces that exist. One spare that is out of use is only a warning. */
  private List<String> interfaces(RouterSettings settings) {
    List<InterfaceSettings> configured = settings.interfaces();
    List<String> present = new ArrayList<>();
    List<String> mesh = new ArrayList<>();
    List<String> unusable = new ArrayList<>();
    for (NetInterface device : Interfaces.now()) {
      present.add(device.name());
      configured.stream()
          .filter(entry -> entry.matches(device.name()))
          .findFirst()
          .ifPresent(
              entry -> {
                mesh.add(device.name());
                NetInterface used = settings.meshDevice(entry, device);
                trouble(settings, entry, used).ifPresent(unusable::add);
                if (!used.addresses().isEmpty() && !used.hasIpv4()) {
                  withoutIpv4.add(device.name());
                }
                relaysBelowIp(device);
              });
    }
    Level level = unusable.size() == mesh.size() ? Level.PROBLEM : Level.WARNING;
    Collection<String> absent = AbsentInterfaces.warnings(configured, present).values();
    absent.forEach(text -> findings.add(level, "interface", text));
    unusable.forEach(text -> findings.add(level, "interface", text));
    if (mesh.isEmpty() && absent.isEmpty()) {
      findings.problem("interface", "no interface fits the configured patterns; see 'ip link'");
    }
    return mesh;
  }

  private static Optional<String> trouble(
      RouterSettings settings, InterfaceSettings entry, NetInterface device) {
    // A device gets its link-local address only once it runs.
    if (device.addresses().isEmpty() && (device.running() || !settings.needsNoIpv4(entry))) {
      return Optional.of(settings.noAddress(entry, device.name()));
    }
    return device.running()
        ? Optional.empty()
        : Optional.of(
            device.name() + " is down or has no carrier; bring it up, and see that it has joined");
  }

  /** An ICMPv6 error from a link-local address goes no further than its link. */
  private void ipv6Source(RouterSettings settings) {
    boolean global =
        lines(Path.of("/proc/self/net/if_inet6")).stream()
            .anyMatch(line -> line.matches("(\\S+\\s+){3}00\\s.*"));
    boolean routes =
        lines(Path.of("/proc/self/net/ipv6_route")).stream()
            .anyMatch(line -> line.matches("(\\S+\\s+){4}fe80.*"));
    if (routes && !global && settings.addressFrom().stream().noneMatch(Prefix::v6)) {
      findings.add(
          Level.WARNING,
          "no-ipv6-source",
          "this node routes IPv6 with link-local addresses only, so traceroute and path MTU discovery fail at it; set address-from to a prefix like fd77::/64");
    }
  }

  private void relaysBelowIp(NetInterface device) {
    if (device.detectedType() == LinkType.WIRELESS
        && device.running()
        && MeshForwarding.isOn(device.index())) {
      findings.problem(
          "mesh-forwarding",
          "802.11s relays frames on %s, so far nodes pass for neighbours and the kernel, not Weft, chooses the path; on every node run: iw dev %1$s set mesh_param mesh_fwding=0"
              .formatted(device.name()));
    }
  }

  private void sysctls(List<String> mesh) {
    for (String name : mesh) {
      String spelled = "net.ipv4.conf." + name.replace('.', '/');
      // The larger of the two counts, and even the loose filter drops a first hello.
      if (Math.max(sysctl("all", "rp_filter"), sysctl(name, "rp_filter")) > 0) {
        findings.problem(
            "reverse-path-filter",
            "the kernel drops packets on %s from senders that it has no route to there; run: sysctl net.ipv4.conf.all.rp_filter=0 %s.rp_filter=0"
                .formatted(name, spelled));
      }
      if (sysctl(name, "forwarding") == 0) {
        findings.problem(
            "forwarding",
            "the kernel forwards nothing from %s; run: sysctl net.ipv4.ip_forward=1 %s.forwarding=1"
                .formatted(name, spelled));
      }
    }
  }

  /** -1 if it cannot be read. */
  private static int sysctl(String device, String key) {
    List<String> lines = lines(IPV4.resolve("conf").resolve(device).resolve(key));
    return lines.isEmpty() ? -1 : Integer.parseInt(lines.get(0).strip());
  }

  private void portIsFree(int port) {
    String bound = "\\s*\\d+: \\p{XDigit}+:%04X .*".formatted(port);
    if (Stream.of("udp", "udp6")
        .flatMap(table -> lines(Path.of("/proc/self/net", table)).stream())
        .anyMatch(line -> line.matches(bound))) {
      findings.problem(
          "port-in-use",
          "a program such as olsrd holds UDP port " + port + "; 'ss -ulpn' names it, so stop it");
    }
  }

  private void libraries(Configuration configuration) {
    for (var section : configuration.sources().values()) {
      for (SourcePlugin.Source source : section.value()) {
        try {
          source.checkInstalled();
        } catch (IOException missing) {
          findings.problem(
              "missing-library", "source " + source.name() + ": " + missing.getMessage());
        }
      }
    }
  }

  static List<String> lines(Path file) {
    try {
      return Files.readAllLines(file);
    } catch (IOException unreadable) {
      return List.of();
    }
  }
}
