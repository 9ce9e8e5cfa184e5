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

  private final boolean v6;

  private FirewallCheck(Findings findings, boolean v6) {
    this.findings = findings;
    this.v6 = v6;
  }

  static void examine(
      List<String> mesh, List<String> withoutIpv4, Set<Integer> ports, Findings findings) {
    FirewallCheck check = new FirewallCheck(findings, false);
    check.load();
    for (String name : mesh) {
      if (!withoutIpv4.contains(name)) {
        ports.forEach(port -> check.port(name, port));
      }
      for (String out : mesh) {
        check.report(
            check.packet(Map.of("iifname", name, "oifname", out, "state", "new")),
            "traffic that this node relays from " + name + " to " + out,
            "forward");
      }
    }
  }

  /** For the interfaces that have only their link-local address. */
  static void examineLinkLocal(List<String> names, Findings findings) {
    FirewallCheck check = new FirewallCheck(findings, true);
    check.load();
    for (String name : names) {
      check.port(name, Ports.PROBE);
      check.report(
          check.packet(
              Map.of(
                  "l4proto",
                  "ipv6-icmp",
                  "type",
                  "nd-neighbor-solicit",
                  "state",
                  "untracked",
                  "iifname",
                  name,
                  "oifname",
                  "")),
          "IPv6 neighbour discovery on " + name,
          "prerouting",
          "input");
    }
  }

  private void load() {
    String family = v6 ? "ip6" : "ip";
    String program = family + "tables";
    Optional<String> translated = output(program + "-nft-save");
    Set<String> tables = IptablesRules.read(program, translated.orElse(""), firewall);
    // Asking without need would load the old modules.
    if (!HostCheck.lines(Path.of("/proc/self/net", family + "_tables_names")).isEmpty()) {
      output(program + "-legacy-save")
          .ifPresentOrElse(
              saved -> IptablesRules.read(program + "-legacy", saved, firewall),
              () -> unchecked(program + "-legacy-save"));
    }
    try {
      // nft 1.0.6 may break off its JSON at a table that has an owner, so Weft's is never listed.
      for (String line :
          output("nft", "list", "tables").orElseThrow(IOException::new).lines().toList()) {
        String[] words = line.split(" ", -1);
        if (line.matches("table (inet|" + family + ") \\S+") && !line.equals("table inet weft")) {
          String json = output("nft", "--json", "list", "table", words[1], words[2]).orElse("");
          NftRules.read(Json.of(Json.parseObject(json)), family, tables, firewall);
        }
      }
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
    if (port != Ports.PROBE || v6) {
      udp.put("state", "new");
    }
    String what = "UDP port " + port + (v6 ? " for IPv6" : "");
    udp.putAll(Map.of("iifname", name, "oifname", ""));
    report(packet(udp), what + " coming in on " + name, "prerouting", "input");
    udp.putAll(Map.of("iifname", "", "oifname", name, "state", "new"));
    report(packet(udp), what + " going out on " + name, "output", "postrouting");
  }

  private Map<String, String> packet(Map<String, String> fields) {
    Map<String, String> packet = new HashMap<>(fields);
    packet.put("nfproto", v6 ? "ipv6" : "ipv4");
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
