package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.connected;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.seconds;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.report.Request;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.wire.Layout;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.ProbeCodec;
import weft.core.wire.Samples;

class HostileNeighborTest {
  @Property(seed = "1", tries = 8)
  void whateverANeighborSendsTheRouterRunsOnAndRecovers(@ForAll long seed, @ForAll boolean ett) {
    Random random = new Random(seed);
    VirtualMesh mesh = new VirtualMesh(seed);
    List<VirtualNode> n = nodes(mesh, 3, ett ? "mode = ett" : "");
    line(mesh, n);
    mesh.start();
    FakeOlsrd hostile = new FakeOlsrd(mesh, Layout.ETX_FF, n.get(0));
    mesh.run(seconds(6));
    for (int i = 0; i < 300; i++) {
      Bytes packet = new Packet(i, Samples.some(random, 3, Samples::message)).encode();
      hostile.sendRaw(random.nextBoolean() ? packet : Samples.damaged(random, packet));
      Bytes probe = Samples.damaged(random, ProbeCodec.encode(Samples.probe(random)));
      hostile.radio.transmit(new Datagram("wlan0", n.get(0).address(), Ports.PROBE, probe));
      mesh.run(seconds(0.01));
    }
    for (String topic : List.of("status", "neighbors", "routes", "topology", "spectrum")) {
      assertThat(n.get(0).command(Request.of("show " + topic)).toText()).doesNotContain("\033");
    }
    // Without keys a forgery stands until its validity ends, which takes 66 minutes at most.
    mesh.run(Duration.ofMinutes(70));
    assertThat(connected(mesh)).isTrue();
  }
}
