package weft.lab.topology;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.Scope;

/**
 * A router.
 *
 * @param address on every mesh interface as a /32, unless {@code aliased}
 * @param aliased whether each interface after the first has an address of its own
 * @param radios those that it has even without a link on them
 * @param config more configuration, in its daemon's own syntax
 * @param location where a community's map shows it
 * @param linkLocal the interfaces that have no IPv4 address, or {@link #ALL}
 */
public record Node(
    String name,
    Address address,
    boolean aliased,
    Daemon daemon,
    List<Channel> radios,
    int mtu,
    List<Scope> announced,
    List<LanHost> hosts,
    String config,
    @Nullable Location location,
    List<String> linkLocal) {

  /** A place on the earth, in degrees. */
  public record Location(double latitude, double longitude) {}

  public static final String ALL = "*";
  public static final int MIN_MTU = 576;
  public static final int MAX_MTU = 1500;

  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][\\w.:-]{0,63}");
  private static final int FIRST_ADDRESS = Address.parse("10.77.0.0").toInt();

  public Node {
    checkName(name);
    if (address.v6()) {
      throw new IllegalArgumentException("a node's address is IPv4; write one like 10.77.0.1");
    }
    if (mtu < MIN_MTU || mtu > MAX_MTU) {
      throw new IllegalArgumentException("an MTU is from " + MIN_MTU + " to " + MAX_MTU);
    }
    if (!linkLocal.isEmpty() && (daemon == Daemon.OLSRD || daemon == Daemon.BIRD || mtu < 1280)) {
      throw new IllegalArgumentException(
          "link-local interfaces need an MTU of at least 1280, and Weft or babeld");
    }
    linkLocal = List.copyOf(linkLocal);
    radios = List.copyOf(radios);
    announced = List.copyOf(announced);
    hosts = List.copyOf(hosts);
  }

  /** A Weft node with the address 10.77.0.0 plus {@code number}. */
  public static Node numbered(String name, int number) {
    Address address = Address.v4(FIRST_ADDRESS + number);
    return new Node(
        name,
        address,
        false,
        Daemon.WEFT,
        List.of(),
        MAX_MTU,
        List.of(),
        List.of(),
        "",
        null,
        List.of());
  }

  /** Names become those of files and namespaces, so they are kept plain. */
  public static String checkName(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "\"" + name + "\" cannot be a name; use up to 64 ASCII letters, digits and _ . : -");
    }
    return name;
  }

  public Node address(Address other) {
    return new Node(
        name, other, aliased, daemon, radios, mtu, announced, hosts, config, location, linkLocal);
  }

  public Node aliased(boolean on) {
    return new Node(
        name, address, on, daemon, radios, mtu, announced, hosts, config, location, linkLocal);
  }

  /** olsrd tells its interfaces apart by address, so it is always aliased. */
  public Node daemon(Daemon other) {
    boolean on = aliased || other == Daemon.OLSRD;
    return new Node(
        name, address, on, other, radios, mtu, announced, hosts, config, location, linkLocal);
  }

  public Node radio(int channel) {
    return radio(Channel.ofNumber(channel));
  }

  public Node radio(Channel channel) {
    List<Channel> more = Stream.concat(radios.stream(), Stream.of(channel)).distinct().toList();
    return new Node(
        name, address, aliased, daemon, more, mtu, announced, hosts, config, location, linkLocal);
  }

  public Node mtu(int bytes) {
    return new Node(
        name, address, aliased, daemon, radios, bytes, announced, hosts, config, location,
        linkLocal);
  }

  public Node announce(String... prefixes) {
    List<Scope> more =
        Stream.concat(announced.stream(), Arrays.stream(prefixes).map(Scope::parse)).toList();
    return new Node(
        name, address, aliased, daemon, radios, mtu, more, hosts, config, location, linkLocal);
  }

  /** With a host behind it, at addresses like "10.80.1.2/24". The LAN is not announced by this. */
  public Node host(String hostName, String... addresses) {
    LanHost host =
        new LanHost(hostName, Arrays.stream(addresses).map(LanHost.Seat::parse).toList());
    List<LanHost> more = Stream.concat(hosts.stream(), Stream.of(host)).toList();
    return new Node(
        name, address, aliased, daemon, radios, mtu, announced, more, config, location, linkLocal);
  }

  /** With more lines of configuration. */
  public Node config(String lines) {
    String more = config + lines + "\n";
    return new Node(
        name, address, aliased, daemon, radios, mtu, announced, hosts, more, location, linkLocal);
  }

  /** Leaves these interfaces, or {@link #ALL}, without an IPv4 address. */
  public Node withoutIpv4(String... interfaces) {
    return new Node(
        name,
        address,
        aliased,
        daemon,
        radios,
        mtu,
        announced,
        hosts,
        config,
        location,
        List.of(interfaces));
  }

  public boolean hasIpv4(String interfaceName) {
    return !linkLocal.contains(ALL) && !linkLocal.contains(interfaceName);
  }

  public Node at(Location place) {
    return new Node(
        name, address, aliased, daemon, radios, mtu, announced, hosts, config, place, linkLocal);
  }

  /** The name as a daemon takes it: without colons, and not to be mistaken for an address. */
  public String hostName() {
    String plain = (name.matches("[0-9.]+") ? "n" : "") + name.replace(':', '-');
    return plain.substring(0, Math.min(63, plain.length()));
  }
}
