package weft.lab.sim.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.config.Catalog;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.lab.sim.radio.Air;
import weft.lab.sim.radio.Driver;
import weft.lab.sim.radio.PrimaryUsers;
import weft.lab.sim.radio.Stations;
import weft.lab.sim.radio.Terrain;
import weft.lab.sim.radio.Transceiver;
import weft.lab.sim.radio.WrittenLinks;
import weft.lab.sim.scenario.Field;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Scenario;
import weft.lab.sim.scenario.Variant;
import weft.lab.sim.traffic.Network;
import weft.lab.topology.Node;
import weft.lab.topology.Port;

/** One layout, built: its nodes with their routers, the air between them, and the primary users. */
final class World {
  final Layout layout;
  final VirtualMesh mesh;
  final List<Transceiver> radios = new ArrayList<>();
  final Air air;
  final Network network;
  private final @Nullable Terrain terrain;
  private final PrimaryUsers users;

  World(Layout layout, Variant variant, Catalog catalog) {
    this.layout = layout;
    Scenario scenario = layout.scenario();
    mesh = new VirtualMesh(Layout.Chance.ROUTERS.of(layout.seed()).nextLong(), catalog);
    Map<String, List<Port>> ports = layout.topology().ports();
    for (Node plan : layout.topology().nodes()) {
      int number = mesh.nodes().size();
      VirtualNode node =
          mesh.node(plan.name(), plan.address(), RouterConfig.of(layout, number, variant, catalog));
      for (Port port : ports.getOrDefault(plan.name(), List.of())) {
        VirtualInterface device =
            node.radio(port.name(), RouterConfig.of(port)).address(port.address()).mtu(port.mtu());
        radios.add(new Transceiver(number, device, port));
      }
    }
    Field field = scenario.field();
    terrain = field == null ? null : new Terrain(layout, field, radios);
    if (terrain == null) {
      WrittenLinks.connect(radios, scenario.radio());
      Stations.install(
          radios,
          layout.topology().wifi(),
          mesh.scheduler(),
          Layout.Chance.AIR.of(layout.seed()).split());
    }
    Air.Interference interference =
        terrain == null ? (intruder, sender, receiver) -> false : terrain;
    air =
        new Air(
            mesh.scheduler(), scenario.radio(), interference, Layout.Chance.AIR.of(layout.seed()));
    network = new Network(mesh, air, radios, scenario.frozen());
    users = new PrimaryUsers(layout, terrain, radios);
    mesh.use(network);
  }

  /** Starts the routers at one instant. A node's radios are all read at the same moments. */
  void startRouters() {
    mesh.start();
    if (!layout.scenario().radio().driver()) {
      return;
    }
    double[] phases =
        Layout.Chance.AIR.of(layout.seed()).split().doubles(mesh.nodes().size()).toArray();
    for (Transceiver radio : radios) {
      Driver.start(
          radio, layout.scenario().radio().sensing(), phases[radio.node()], mesh.scheduler());
    }
  }

  void startPrimaryUsers() {
    users.start(mesh.scheduler());
  }

  void startMoving() {
    if (terrain != null) {
      terrain.startMoving(mesh.scheduler(), users::locate);
    }
  }
}
