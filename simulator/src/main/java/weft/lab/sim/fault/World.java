package weft.lab.sim.fault;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.lab.topology.Link;

/**
 * A mesh as it truly is. Faults are entered here first, and the checks take what they expect from
 * here.
 *
 * @param variants those that its nodes may run
 * @param offers the prefixes that its nodes may announce
 * @param keyed whether its nodes sign their packets
 */
record World(
    List<Site> sites, List<Wire> wires, List<Variant> variants, List<Scope> offers, boolean keyed) {
  private static final List<String> INTERFACES = List.of("ch1", "ch36", "ch6", "eth0");
  private static final List<Scope> V4_OFFERS =
      Stream.of("10.80.1.0/24", "10.80.2.0/24", "10.80.3.0/24", "0.0.0.0/0")
          .map(Scope::parse)
          .toList();
  private static final List<Scope> V6_OFFERS =
      Stream.of("2001:db8:1::/48", "2001:db8:2::/48", "::/0 from 2001:db8::/32")
          .map(Scope::parse)
          .toList();

  private static final List<Rate> RATES = List.of(Rate.mbit(6), Rate.mbit(24), Rate.mbit(54));

  /** Whether each interface has its own address, and whether some must measure their rates. */
  private record Style(boolean aliases, boolean measured) {}

  /** A connected mesh. With {@code mixed} they run several of the variants. */
  static World draw(Dice dice, Shapes shapes, List<Variant> choices, boolean mixed) {
    List<Variant> variants = new ArrayList<>(dice.shuffled(choices));
    variants = variants.subList(0, Math.min(choices.size(), mixed ? dice.between(2, 4) : 1));
    List<Scope> offers = new ArrayList<>(dice.oneIn(4) ? List.of() : V4_OFFERS);
    offers.addAll(dice.oneIn(3) ? V6_OFFERS : List.of());
    World world = new World(new ArrayList<>(), new ArrayList<>(), variants, offers, dice.oneIn(4));
    Style style = new Style(dice.oneIn(3), dice.oneIn(4));
    Shapes.Shape shape = shapes.draw(dice);
    for (int count = shape.nodes(); count > 0; count--) {
      world.addSite(dice);
    }
    shape.edges().forEach(edge -> world.join(edge, dice, style));
    return world;
  }

  /** Takes the IPv4 address from all interfaces, or from about half of them. */
  void dropIpv4(Dice dice) {
    boolean all = dice.oneIn(3);
    sites.forEach(site -> site.loopback = true);
    optionalAddresses().forEach(port -> port.ipv4 = !all && dice.oneIn(2));
  }

  /** The interfaces that can do without IPv4. A node that may route on demand needs one with. */
  List<Port> optionalAddresses() {
    int kept = variants.stream().anyMatch(Variant::onDemand) ? 1 : 0;
    return sites.stream().flatMap(site -> site.ports.stream().skip(kept)).toList();
  }

  private void addSite(Dice dice) {
    Site site = new Site(sites.size(), dice.pick(variants));
    site.keys = keyed ? List.of(1) : List.of();
    offers.stream().filter(offer -> dice.oneIn(6 + sites.size() / 2)).forEach(site.prefixes::add);
    site.wraps = dice.oneIn(6);
    sites.add(site);
  }

  private void join(Shapes.Edge edge, Dice dice, Style style) {
    Site one = sites.get(edge.one());
    Site other = sites.get(edge.other());
    Link real = edge.real();
    String name =
        real == null
            ? INTERFACES.get(dice.between(0, 6) / 2)
            : real.channel() != null ? "ch1" : "eth0";
    Port a = port(one, name, dice, style);
    Port b = port(other, name, dice, style);
    if (wires.stream().noneMatch(wire -> wire.touches(one) && wire.far(one).equals(b))) {
      Rate rate = dice.pick(RATES);
      Wire wire = new Wire(a, b, rate, Duration.ofNanos(1000L * dice.between(100, 3000)));
      if (real != null) {
        wire.published =
            new Wire.Weather(real.forward().loss(), real.backward().loss(), 0, Duration.ZERO);
      }
      wires.add(wire);
    }
  }

  private static Port port(Site site, String name, Dice dice, Style style) {
    for (Port port : site.ports) {
      if (port.name.equals(name)) {
        return port;
      }
    }
    String kind = name.startsWith("ch") ? "channel = " + name.substring(2) : "type = wired";
    String rate = style.measured() && dice.oneIn(2) ? "" : ", rate = \"" + dice.pick(RATES) + "\"";
    Address address =
        Address.v4(site.address.toInt() + (style.aliases() ? 256 * site.ports.size() : 0));
    Port port = new Port(site, name, kind + rate, address);
    site.ports.add(port);
    return port;
  }

  List<Site> running() {
    return sites.stream().filter(site -> site.running).toList();
  }

  List<Port> ports() {
    return sites.stream().flatMap(site -> site.ports.stream()).toList();
  }

  /** The nodes that one should reach, itself included. */
  List<Site> component(Site from) {
    return spread(from, site -> true);
  }

  /** The part of its component that it reaches through nodes of its own variant. */
  List<Site> domain(Site from) {
    return spread(from, site -> site.variant.equals(from.variant));
  }

  private List<Site> spread(Site from, Predicate<Site> through) {
    List<Site> found = new ArrayList<>(List.of(from));
    Set<Site> known = new HashSet<>(found);
    for (int i = 0; i < found.size(); i++) {
      Site near = found.get(i);
      for (Wire wire : wires) {
        Site far = wire.far(near).site;
        if (wire.touches(near) && wire.routes() && through.test(far) && known.add(far)) {
          found.add(far);
        }
      }
    }
    return found;
  }

  /** Every address and prefix that is, or ever was, announced. */
  List<Scope> targets() {
    return Stream.concat(
            ports().stream().map(port -> Scope.of(Prefix.host(port.address))), offers.stream())
        .distinct()
        .toList();
  }

  /** The reservations that a node should know of. */
  List<Site.Booking> bookings(Site at) {
    return at.variant.reserves()
        ? domain(at).stream().flatMap(site -> site.bookings.stream()).toList()
        : List.of();
  }

  /** A line for each node and each link. */
  List<String> describe() {
    List<String> lines = new ArrayList<>();
    for (Site site : sites) {
      lines.add(
          site
              + " runs "
              + site.variant.name()
              + " with "
              + site.scopes()
              + (keyed ? " and keys " + site.keys : ""));
    }
    wires.forEach(wire -> lines.add(wire + " carries " + wire.rate));
    ports().stream()
        .filter(port -> !port.ipv4)
        .forEach(port -> lines.add(port + " has no IPv4 address"));
    return lines;
  }
}
