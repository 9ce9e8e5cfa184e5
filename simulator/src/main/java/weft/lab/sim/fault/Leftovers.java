package weft.lab.sim.fault;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.Flow;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.forwarding.Rule;
import weft.core.forwarding.Target;
import weft.core.net.Address;
import weft.core.net.DrawnId;
import weft.core.net.Scope;
import weft.core.report.Request;

/** Checks that one idle node's forwarding state and reservations hold nothing that is gone. */
final class Leftovers {
  private final Rig rig;
  private final Site site;
  private final ForwardingState state;
  private final Set<Scope> announced = new HashSet<>();
  private final List<Site.Booking> bookings;
  private final List<Finding> findings = new ArrayList<>();

  private Leftovers(Rig rig, Site site) {
    this.rig = rig;
    this.site = site;
    this.state = rig.node(site).forwarding();
    this.bookings = rig.world.bookings(site);
    for (Site other : rig.world.component(site)) {
      announced.addAll(other.scopes());
      if (other.ports.stream().noneMatch(port -> port.ipv4)) {
        announced.add(Scope.of(DrawnId.RANGE));
      }
    }
  }

  static List<Finding> check(Rig rig) {
    List<Finding> findings = new ArrayList<>();
    for (Site site : rig.world.running()) {
      Leftovers leftovers = new Leftovers(rig, site);
      leftovers.routes();
      leftovers.rules();
      leftovers.rest();
      leftovers.reservations();
      findings.addAll(leftovers.findings);
    }
    // The states' maps have no order of their own.
    findings.sort(Comparator.comparing(Finding::toString));
    return findings;
  }

  private void require(boolean sound, Supplier<String> what) {
    if (!sound) {
      findings.add(new Finding(Finding.Check.FORWARDING, site + " has " + what.get()));
    }
  }

  private void routes() {
    Set<Integer> used = new TreeSet<>();
    Map<Boolean, Set<Set<NextHop>>> different = new HashMap<>();
    for (ForwardingState.Table table : state.tables().values()) {
      for (Map.Entry<Scope, Target> route : table.routes().entrySet()) {
        Supplier<String> name = () -> "a route to " + route.getKey() + " in " + table.name();
        if (site.variant.onDemand()) {
          require(
              route.getValue() instanceof Target.Local, () -> name.get() + " that nothing uses");
        } else {
          require(announced.contains(route.getKey()), () -> name.get() + ", which is gone");
        }
        if (route.getValue() instanceof Target.Via via) {
          hops(via.hops(), name);
          hops(via.backups(), name);
        } else if (route.getValue() instanceof Target.ViaGroup via) {
          used.add(via.group());
          different
              .computeIfAbsent(route.getKey().v6(), family -> new HashSet<>())
              .add(Set.copyOf(state.hops(via)));
        }
      }
    }
    require(
        used.equals(state.groups().keySet()),
        () -> "the groups " + state.groups().keySet() + ", and routes over " + used);
    require(
        different.values().stream().mapToInt(Set::size).sum() == state.groups().size(),
        () -> "idle groups with the same next hops");
    state.groups().forEach((number, group) -> hops(group.hops(), () -> "the group " + number));
  }

  private void hops(Collection<NextHop> hops, Supplier<String> owner) {
    for (NextHop hop : hops) {
      require(
          rig.world.wires().stream()
              .anyMatch(
                  wire -> wire.touches(site) && wire.routes() && leadsTo(wire.far(site), hop)),
          () ->
              owner.get()
                  + " over "
                  + hop.gateway()
                  + " on "
                  + hop.interfaceName()
                  + ", which is gone");
    }
  }

  /** Linked interfaces have one name. A virtual link-local address holds its node's IPv4 one. */
  private static boolean leadsTo(Port far, NextHop hop) {
    Address gateway = hop.gateway();
    return far.name.equals(hop.interfaceName())
        && (gateway.v6()
            ? gateway.low() >>> 32 == far.site.address.low()
            : gateway.equals(far.address));
  }

  private void rules() {
    Set<Integer> selected = new TreeSet<>(Set.of(ForwardingState.BASE));
    for (Rule rule : state.rules()) {
      selected.add(rule.table());
      require(
          isInterface(rule.ingress()), () -> "a rule for " + rule.ingress() + ", which is down");
      require(
          rule.flow().protocol() == 0 || isBooked(rule.flow()),
          () -> "a rule for " + rule.flow() + ", which is not reserved");
    }
    require(
        selected.equals(state.tables().keySet()),
        () -> "the tables " + state.tables().keySet() + ", and rules for " + selected);
  }

  private boolean isInterface(@Nullable String name) {
    return name == null
        || name.equals(PacketEdit.LOCAL)
        || site.ports.stream().anyMatch(port -> port.name.equals(name) && port.carrier);
  }

  private boolean isBooked(Flow flow) {
    return bookings.stream()
        .map(booking -> booking.packet().destinationPort())
        .anyMatch(port -> port == flow.destinationPort() || port == flow.sourcePort());
  }

  private void rest() {
    for (PacketEdit edit : state.edits()) {
      require(
          isInterface(edit.ingress()), () -> "an edit for " + edit.ingress() + ", which is down");
      hops(Objects.requireNonNullElse(edit.nextHops(), Set.of()), () -> "an edit");
    }
    for (Flow flow : state.meters().values()) {
      require(
          flow.protocol() == 0
              ? announced.stream().anyMatch(scope -> scope.destination().equals(flow.to()))
              : isBooked(flow),
          () -> "a meter for " + flow + ", which is gone");
    }
    for (Port port : site.ports) {
      require(
          state.silenced().contains(port.name) == port.primary,
          () -> port.name + (port.primary ? " open to a primary user" : " silenced for nobody"));
    }
  }

  private void reservations() {
    if (site.variant.reserves()) {
      List<String> expected = bookings.stream().map(Site.Booking::id).sorted().toList();
      List<String> known =
          rig.node(site).command(Request.of("show reservations")).table("reservations").stream()
              .map(row -> String.valueOf(row.get("id")))
              .sorted()
              .toList();
      if (!known.equals(expected)) {
        findings.add(
            new Finding(
                Finding.Check.RESERVATIONS,
                site + " knows " + known + ", and its domain has " + expected));
      }
    }
  }
}
