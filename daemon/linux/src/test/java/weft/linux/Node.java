package weft.linux;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.core.forwarding.TrafficSample;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.NetInterface;
import weft.core.report.Notice;
import weft.core.settings.Settings;

/** A {@link Kernel} in a namespace, with a record of all that it says. */
final class Node implements Kernel.Listener, Kernel.Store, RouteSelection, AutoCloseable {
  final Namespace net = new Namespace();
  final List<List<NetInterface>> interfaces = new CopyOnWriteArrayList<>();
  final List<Bytes> captured = new CopyOnWriteArrayList<>();
  final List<String> warnings = new CopyOnWriteArrayList<>();
  volatile List<HostRoute> hostRoutes;
  volatile TrafficSample traffic = new TrafficSample(Map.of(), Map.of(), Map.of(), Set.of());
  volatile Map<String, String> stored = Map.of();
  volatile Runnable onTraffic = () -> {};
  volatile Predicate<HostRoute> selected = route -> true;
  Kernel kernel;

  static KernelSettings settings(String keys) {
    return KernelSettings.read(
        Settings.over(
            ConfigFactory.defaultReference(), ConfigFactory.parseString("kernel {" + keys + "}")));
  }

  /** Adds interfaces whose other ends, "a-peer" for "a", stay in this namespace. */
  Node with(String... names) {
    for (String name : names) {
      net.sh(
          """
          ip link add name %s type veth peer name %1$s-peer
          ip addr add 10.0.0.1/32 dev %1$s
          ip link set dev %1$s-peer up; ip link set dev %1$s up
          """
              .formatted(name));
      Namespace.eventually(
          () -> assertThat(net.sh("ip link show dev " + name)).contains("state UP"));
    }
    return this;
  }

  Kernel open(String keys, String... mesh) {
    kernel = net.call(() -> Kernel.open(settings(keys), this, this, this));
    kernel.meshInterfaces(
        Stream.of(mesh).collect(Collectors.toMap(name -> name, name -> Address.parse("10.0.0.1"))));
    return kernel;
  }

  /** Returns once the kernel holds the state. */
  void apply(States state) {
    kernel.apply(state.build());
    settle();
  }

  /** An injected packet is handled only after the orders before it, and this one is dropped. */
  void settle() {
    long before = count("packets.dropped");
    kernel.inject(Bytes.EMPTY);
    Namespace.eventually(() -> assertThat(count("packets.dropped")).isGreaterThan(before));
  }

  long count(String name) {
    return kernel.counters().get("kernel." + name);
  }

  /** Weft's routes as {@code ip} shows them, one to a line. */
  List<String> routes() {
    return net
        .lines("ip -4 -o route show table all proto 87; ip -6 -o route show table all proto 87")
        .stream()
        .map(line -> line.replaceAll("pref medium|\\\\", "").replaceAll(" +", " ").strip())
        .toList();
  }

  NetInterface device(String name) {
    return interfaces.get(interfaces.size() - 1).stream()
        .filter(device -> device.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no interface " + name));
  }

  @Override
  public Set<Integer> tables() {
    return Set.of(254);
  }

  @Override
  public boolean matches(HostRoute route) {
    return selected.test(route);
  }

  @Override
  public void interfacesChanged(List<NetInterface> all) {
    interfaces.add(all);
  }

  @Override
  public void traffic(TrafficSample sample) {
    traffic = sample;
    onTraffic.run();
  }

  @Override
  public void captured(Bytes ipPacket) {
    captured.add(ipPacket);
  }

  @Override
  public void hostRoutesChanged(List<HostRoute> all) {
    hostRoutes = all;
  }

  @Override
  public void notice(Notice notice) {
    warnings.add(notice.text());
  }

  @Override
  public Map<String, String> load() {
    return stored;
  }

  @Override
  public void save(Map<String, String> entries) {
    stored = Map.copyOf(entries);
  }

  /** A warning that a test expects must be cleared by it. */
  @Override
  public void close() {
    if (kernel != null) {
      kernel.close(false);
    }
    net.close();
    assertThat(warnings).isEmpty();
  }
}
