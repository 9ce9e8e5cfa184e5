package weft.samer;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.core.net.Address;
import weft.core.spectrum.Reading;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;

/** Whole SAMER routers in virtual time. Each link has a channel of its own, on radios "chN". */
final class Scene {
  final VirtualMesh mesh;
  private final Map<String, VirtualNode> nodes = new LinkedHashMap<>();
  private final Map<Integer, VirtualLink> links = new LinkedHashMap<>();
  private int lastPort = 1024;

  Scene(long seed) {
    mesh = new VirtualMesh(seed);
  }

  /** Two paths of two hops from s to d; the one through a is the wider. */
  static Scene diamond() {
    return new Scene(6)
        .link("s", "a", 36, 20)
        .link("a", "d", 40, 20)
        .link("s", "b", 44, 15)
        .link("b", "d", 48, 15);
  }

  /** The report's figure 2. */
  static Scene figure2() {
    return new Scene(6)
        .link("s", "w", 36, 8)
        .link("w", "d", 40, 10)
        .link("s", "z", 44, 6)
        .link("z", "x", 48, 6)
        .link("x", "d", 52, 6);
  }

  VirtualNode node(String name) {
    return nodes.computeIfAbsent(name, absent -> mesh.node(name, "mode = samer"));
  }

  Scene configure(String name, String lines) {
    node(name).reconfigure("mode = samer\n" + lines);
    return this;
  }

  Scene link(String one, String other, int channel, int mbit) {
    String settings = "channel = " + channel + ", rate = \"" + mbit + " Mbit/s\"";
    VirtualInterface near = node(one).radio("ch" + channel, settings);
    links.put(channel, mesh.link(near, node(other).radio("ch" + channel, settings)));
    return this;
  }

  VirtualLink link(int channel) {
    return links.get(channel);
  }

  Scene start() {
    mesh.start().run(Duration.ofSeconds(12));
    return this;
  }

  void runMillis(int millis) {
    mesh.run(Duration.ofMillis(millis));
  }

  void busy(String name, int channel, double share) {
    node(name).report("ch" + channel, new Reading.Busy(share));
  }

  DataPacket newFlow(String from, Address to) {
    return DataPacket.udp(node(from).address(), to, ++lastPort, 9);
  }

  /** Starts a flow of 1250-byte packets that runs to the end of the test. */
  DataPacket stream(String from, String to, double mbit) {
    DataPacket flow = newFlow(from, node(to).address()).withSize(1250);
    mesh.stream(node(from), flow, Duration.ofNanos(Math.round(1e7 / mbit)));
    return flow;
  }

  /** A flow's way as "s a d", or what went wrong with it. */
  String way(String from, DataPacket flow) {
    Walk walk = mesh.walk(node(from), flow);
    return walk.delivered() ? String.join(" ", walk.names()) : walk.outcome().name();
  }

  /** The way that nearly all of 100 new flows take. */
  String newFlows(String from, Address to) {
    List<String> ways = new ArrayList<>();
    for (int flow = 0; flow < 100; flow++) {
      ways.add(way(from, newFlow(from, to)));
    }
    ways.sort(null);
    return ways.get(4).equals(ways.get(95)) ? ways.get(50) : "several";
  }

  String newFlows(String from, String to) {
    return newFlows(from, node(to).address());
  }
}
