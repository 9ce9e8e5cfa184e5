package weft.lab.sim.fault;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import weft.core.config.Catalog;
import weft.core.host.SavedState;
import weft.core.router.Router;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.Reading;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

/** A virtual mesh that is kept as a {@link World} says. */
final class Rig {
  final World world;
  final VirtualMesh mesh;
  private final Map<Wire, VirtualLink> links = new HashMap<>();

  /** Builds the world as it is now, and starts the nodes that run. */
  Rig(World world, long seed, Catalog catalog) {
    this.world = world;
    this.mesh = new VirtualMesh(seed, catalog);
    for (Site site : world.sites()) {
      VirtualNode node = mesh.node(site.toString(), site.address, site.configuration());
      node.file("key1", "the first secret of this mesh").file("key2", "the second secret of it");
      site.ports.forEach(port -> node.radio(port.name, port.settings).address(port.address));
      if (site.wraps) {
        node.remember(
            new SavedState(Map.of("sequence.version", "4294967290", "sequence.message", "65400")));
      }
    }
    for (Wire wire : world.wires()) {
      links.put(wire, mesh.link(device(wire.a), device(wire.b)).rate(wire.rate).delay(wire.delay));
      apply(wire);
    }
    world.ports().forEach(this::apply);
    world.running().forEach(this::start);
  }

  VirtualNode node(Site site) {
    return mesh.nodes().get(site.index);
  }

  Site site(VirtualNode node) {
    return world.sites().get(mesh.nodes().indexOf(node));
  }

  VirtualInterface device(Port port) {
    return node(port.site).radio(port.name);
  }

  /** A new run knows no readings, so the sensors tell it theirs. */
  void start(Site site) {
    node(site).start();
    site.ports.stream().filter(port -> port.primary || port.region).forEach(this::sense);
  }

  void apply(Site site) {
    node(site).reconfigure(site.configuration());
  }

  void apply(Port port) {
    device(port).present(port.present).carrier(port.carrier).ipv4(port.ipv4);
  }

  void sense(Port port) {
    report(port, new Reading.Primary(port.primary), port.primary);
    report(port, new Reading.Region(port.region), port.region);
  }

  /** A reading that is not {@code lasting} soon runs out, and the router knows nothing again. */
  void report(Port port, Reading reading, boolean lasting) {
    Duration validFor = lasting ? Duration.ofDays(1) : Duration.ofSeconds(5);
    node(port.site)
        .tell(
            router -> router.radioReport(new RadioReport(port.name, "sensor", validFor, reading)));
  }

  void apply(Wire wire) {
    Wire.Weather weather = wire.weather;
    Objects.requireNonNull(links.get(wire))
        .loss(wire.cutForth ? 1 : weather.lossForth(), wire.cutBack ? 1 : weather.lossBack())
        .duplication(weather.duplication())
        .jitter(weather.jitter())
        .broadcastsOnly(wire.broadcastsOnly)
        .only(datagram -> datagram.payload().length() <= wire.largestPacket);
  }

  /** A daemon reads its kernel's counts all the time, but a virtual node only after a packet. */
  void keepSampling() {
    for (Site site : world.running()) {
      mesh.send(node(site), DataPacket.udp(site.address, site.address, Traffic.PORT, 9));
    }
  }

  /** What a running router answers. */
  <T> T ask(Site site, Function<Router, T> question) {
    List<T> answer = new ArrayList<>();
    node(site).tell(router -> answer.add(question.apply(router)));
    return answer.get(0);
  }
}
