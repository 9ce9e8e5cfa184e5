package weft.lab.mesh;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import weft.app.control.ControlClient;
import weft.core.report.Refusal;
import weft.core.report.Request;
import weft.core.settings.Values;
import weft.lab.topology.Daemon;

/** Looks across a whole lab. */
final class Survey {
  private static final int LOG_LINES = 40;
  private static final int TABLE_LINES = 40;

  private Survey() {}

  static List<Machine.Hop> walk(Lab lab, Machine from, String target, String selectors) {
    String last = lab.nameOf(lab.address(target));
    List<String> path = new ArrayList<>(List.of(from.name()));
    List<Machine.Hop> hops = new ArrayList<>();
    Machine at = from;
    String ingress = "";
    while (!at.name().equals(last)) {
      Optional<Machine.Hop> hop = at.route(target, (ingress + selectors).strip());
      if (hop.isEmpty()) {
        break;
      }
      String via = hop.get().via();
      boolean again = path.contains(via);
      path.add(via);
      hops.add(hop.get());
      if (again || !lab.site().machines().contains(via)) {
        break;
      }
      Machine next = lab.machine(via);
      ingress =
          lab.address(target).v6()
              ? ""
              : "from " + from.address() + " iif " + arrival(at, hop.get().device(), next) + " ";
      at = next;
    }
    return hops;
  }

  /** The interface on which what one machine sends on a device comes in at the next. */
  private static String arrival(Machine sender, String device, Machine next) {
    if (!(next instanceof LabNode)) {
      return "eth0";
    }
    if (!(sender instanceof LabNode node)) {
      return next.route(sender.name()).map(Machine.Hop::device).orElse("lo");
    }
    return node.ports().stream()
        .filter(port -> port.name().equals(device))
        .flatMap(port -> port.links().stream())
        .filter(link -> link.to().equals(next.name()))
        .map(link -> link.interfaceAt(link.to()))
        .findFirst()
        .orElse(device);
  }

  static String describe(Lab lab) {
    StringBuilder text = new StringBuilder();
    for (LabNode node : lab.nodes()) {
      text.append(
          "===== %s (%s, %s, %s)\n"
              .formatted(
                  node.name(),
                  node.address(),
                  Values.word(node.plan().daemon()),
                  node.running() ? "running" : "not running"));
      List<String> log = node.log().lines().toList();
      log.subList(Math.max(0, log.size() - LOG_LINES), log.size())
          .forEach(line -> text.append(line).append('\n'));
      String kernel = "ip rule; ip route show table all; ip -6 route; ip nexthop";
      node.run("sh", "-c", kernel)
          .stdout()
          .lines()
          .filter(
              line -> !line.matches(".*(table local|lookup (local|main|default)$).*|fe80::/64.*"))
          .limit(TABLE_LINES)
          .forEach(line -> text.append(line).append('\n'));
      if (node.running() && node.plan().daemon() == Daemon.WEFT) {
        neighbors(node).lines().limit(TABLE_LINES).forEach(line -> text.append(line).append('\n'));
      }
    }
    return text.toString();
  }

  private static String neighbors(LabNode node) {
    try {
      return new ControlClient(node.socket(), Duration.ofSeconds(3))
          .text(Request.of("show neighbors"));
    } catch (Refusal silent) {
      return String.valueOf(silent.getMessage());
    }
  }
}
