package weft.app.doctor;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import weft.app.control.Json;
import weft.app.doctor.Findings.Level;
import weft.core.wire.Ports;

/** Asks whether the host's firewall lets Weft's datagrams, and the mesh's traffic, through. */
final class FirewallCheck {
  private final Firewall firewall = new Firewall();
  private final Findings findings;

  private FirewallCheck(Findings findings) {
    this.findings = findings;
  }

  static void examine(List<String> mesh, Set<Integer> ports, Findings findings) {
    FirewallCheck check = new FirewallCheck(findings);
    check.load();
    for (String name : mesh) {
      ports.forEach(port -> check.port(name, port));
      for (String out : mesh) {
        check.report(
            packet(Map.of("iifname", name, "oifname", out, "state", "new")),
            "traffic that this node relays from " + name + " to " + out,
            "forward");
      }
    }
  }

  private void load() {
    Optional<String> translated = output("iptables-nft-save");
    Set<String> tables = IptablesRules.read("iptables", translated.orElse(""), firewall);
    // Asking without need would load the old modules.
    if (!HostCheck.lines(Path.of("/proc/self/net/ip_tables_names")).isEmpty()) {
      output("iptables-legacy-save")
          .ifPresentOrElse(
              saved -> IptablesRules.read("iptables-legacy", saved, firewall),
              () -> unchecked("iptables-legacy-save"));
    }
    try {
      Tree ruleset = new Tree(Json.parse(output("nft", "--json", "list", "ruleset").orElse("")));
      NftRules.read(ruleset, tables, firewall);
    } catch (IOException unreadable) {
      unchecked("nft");
    }
  }

  private void unchecked(String program) {
    findings.add(
        Level.UNCHECKED, "firewall", program + " shows no rules; install it, and run this as root");
  }

  private void port(String name, int port) {
    String number = Integer.toString(port);
    Map<String, String> udp =
        new HashMap<>(Map.of("l4proto", "udp", "sport", number, "dport", number));
    // A broadcast never belongs to a connection. A probe may, if this node has sent one first.
    if (port != Ports.PROBE) {
      udp.put("state", "new");
    }
    udp.putAll(Map.of("iifname", name, "oifname", ""));
    report(packet(udp), "UDP port " + port + " coming in on " + name, "prerouting", "input");
    udp.putAll(Map.of("iifname", "", "oifname", name, "state", "new"));
    report(packet(udp), "UDP port " + port + " going out on " + name, "output", "postrouting");
  }

  private static Map<String, String> packet(Map<String, String> fields) {
    Map<String, String> packet = new HashMap<>(fields);
    packet.put("nfproto", "ipv4");
    return packet;
  }

  private void report(Map<String, String> packet, String what, String... hooks) {
    firewall
        .fate(packet, hooks)
        .ifPresent(
            drop ->
                findings.add(
                    drop.certain() ? Level.PROBLEM : Level.WARNING,
                    "firewall",
                    "%s %s %s; add a rule that accepts it first"
                        .formatted(drop.label(), drop.certain() ? "drops" : "may drop", what)));
  }

  /** Empty if the program is missing or fails. A user's PATH often lacks the sbin folders. */
  private static Optional<String> output(String... words) {
    List<String> command = new ArrayList<>(List.of(words));
    Stream.of("/usr/sbin/", "/sbin/")
        .map(folder -> folder + words[0])
        .filter(path -> new File(path).canExecute())
        .findFirst()
        .ifPresent(path -> command.set(0, path));
    try {
      Process process = new ProcessBuilder(command).redirectError(Redirect.DISCARD).start();
      String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return process.waitFor() == 0 ? Optional.of(text) : Optional.empty();
    } catch (IOException missing) {
      return Optional.empty();
    } catch (InterruptedException ended) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }
}
