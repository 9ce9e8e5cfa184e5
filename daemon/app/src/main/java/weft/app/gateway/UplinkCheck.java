package weft.app.gateway;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import weft.app.log.Journal;
import weft.app.loop.Loop;
import weft.app.udp.Device;
import weft.core.net.Address;
import weft.core.net.NetInterface;
import weft.core.report.Notice;
import weft.core.report.Printable;
import weft.linux.HostRoute;
import weft.linux.libc.ErrnoException;

/**
 * Watches the uplink of one address family. Its pings are tied to the device of a route that is not
 * Weft's, so an answer that came through the mesh cannot vouch for a dead uplink.
 */
final class UplinkCheck {
  private final Loop loop;
  private final Journal journal;
  private final GatewaySettings settings;
  private final boolean v6;
  private final List<Address> targets;
  private final Runnable onChange;
  private final Health health;
  private final Map<Address, Pinger> pingers = new HashMap<>();

  UplinkCheck(
      Loop loop,
      Journal journal,
      GatewaySettings settings,
      boolean v6,
      Health.State state,
      Runnable onChange) {
    this.loop = loop;
    this.journal = journal;
    this.settings = settings;
    this.v6 = v6;
    this.onChange = onChange;
    targets = settings.targets().stream().filter(target -> target.v6() == v6).toList();
    health = new Health(state);
  }

  boolean v6() {
    return v6;
  }

  static String family(boolean v6) {
    return v6 ? "ipv6" : "ipv4";
  }

  Health.State state() {
    return health.state();
  }

  List<Address> targets() {
    return targets;
  }

  List<String> devices() {
    return pingers.values().stream().map(each -> each.device().name()).distinct().sorted().toList();
  }

  /** Judges the last round and pings each target again. */
  void round(List<HostRoute> routes, List<NetInterface> interfaces) {
    judge(() -> health.nextRound(settings.misses()));
    for (Address target : targets) {
      Optional<Device> device =
          uplinkTo(target, routes, settings.uplink())
              .flatMap(name -> interfaces.stream().filter(i -> i.name().equals(name)).findFirst())
              .map(Device::of);
      Pinger pinger = pingers.get(target);
      if (pinger != null && !device.equals(Optional.of(pinger.device()))) {
        pinger.close();
        pingers.remove(target);
      }
      device.ifPresent(uplink -> ping(target, uplink));
    }
  }

  void close() {
    pingers.values().forEach(Pinger::close);
    pingers.clear();
  }

  /** The interface of the host's best route to a target: in main, or any through a named uplink. */
  static Optional<String> uplinkTo(Address target, List<HostRoute> routes, Optional<String> named) {
    return routes.stream()
        .filter(route -> route.forwards() && route.scope().destination().contains(target))
        .filter(
            route ->
                named.isPresent()
                    ? named.get().equals(route.interfaceName())
                    : route.table() == RouteFilter.MAIN_TABLE)
        .min(
            Comparator.comparingInt((HostRoute route) -> -route.scope().destination().length())
                .thenComparingLong(HostRoute::metric))
        .map(HostRoute::interfaceName);
  }

  private void ping(Address target, Device uplink) {
    try {
      long token = ThreadLocalRandom.current().nextLong();
      pingers
          .computeIfAbsent(target, none -> new Pinger(loop, target, uplink, token, this::answered))
          .ping();
    } catch (ErrnoException refused) {
      if (refused.errno() == ErrnoException.EPERM) {
        journal.warn(
            "uplink",
            refused.getMessage()
                + "; the uplink counts as alive until weft has CAP_NET_RAW, or its group is in"
                + " net.ipv4.ping_group_range");
        answered();
      }
    }
  }

  private void answered() {
    judge(() -> health.answered(settings.answers()));
  }

  private void judge(Runnable step) {
    Health.State before = health.state();
    step.run();
    if (health.state() == before) {
      return;
    }
    if (health.state() == Health.State.UP) {
      journal.info("uplink-up", "the " + family(v6) + " uplink works");
    } else {
      String cause =
          pingers.isEmpty()
              ? "the host has no route of its own to " + targets
              : "no answer from " + targets + " on " + String.join(", ", devices());
      journal.count("uplink.failures");
      journal.publish(
          new Notice(
              Notice.Level.WARNING,
              "uplink-down",
              Printable.of(cause) + "; the " + family(v6) + " default route is withdrawn for now"));
    }
    onChange.run();
  }
}
