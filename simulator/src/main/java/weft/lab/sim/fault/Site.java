package weft.lab.sim.fault;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.virtual.DataPacket;

/** The truth about one node. */
final class Site {
  final int index;
  final Address address;
  final List<Port> ports = new ArrayList<>();
  final NavigableSet<Scope> prefixes = new TreeSet<>();

  /** The reservations in its state directory. */
  final List<Booking> bookings = new ArrayList<>();

  Variant variant;
  List<Integer> keys = List.of();
  boolean running = true;
  boolean stalled;

  /** Whether it has its address on lo too, and announces it. */
  boolean loopback;

  /** Whether its first run starts with sequence numbers that are about to wrap. */
  boolean wraps;

  /** A reservation that stays until it is removed. */
  record Booking(String id, DataPacket packet) {
    List<DataPacket> bothWays() {
      return List.of(
          packet,
          DataPacket.udp(
              packet.destination(),
              packet.source(),
              packet.destinationPort(),
              packet.sourcePort()));
    }
  }

  Site(int index, Variant variant) {
    this.index = index;
    this.address = Address.parse("10.77.0." + (index + 1));
    this.variant = variant;
  }

  /** Its addresses and prefixes, as far as its mode can announce them. */
  List<Scope> scopes() {
    return Stream.concat(
            ports.stream()
                .filter(port -> port.present && port.ipv4)
                .map(port -> Scope.of(Prefix.host(port.address))),
            announced().filter(scope -> !(scope.v6() && variant.onDemand())))
        .distinct()
        .toList();
  }

  private Stream<Scope> announced() {
    return Stream.concat(
        prefixes.stream(), Stream.of(Scope.of(Prefix.host(address))).filter(own -> loopback));
  }

  String configuration() {
    return variant.settings()
        + ports.stream()
            .map(port -> "interfaces." + port.name + " {" + port.changed + "}\n")
            .collect(Collectors.joining())
        + announced()
            .map(scope -> "\"" + scope + "\"")
            .collect(Collectors.joining(", ", "announce = [", "]\n"))
        + keys.stream()
            .map(id -> "{ id = " + id + ", file = key" + id + " }")
            .collect(Collectors.joining(", ", "auth.keys = [", "]\n"));
  }

  @Override
  public String toString() {
    return "n" + (index + 1);
  }
}
