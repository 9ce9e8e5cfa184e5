package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;

import java.util.List;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.Flow;
import weft.core.net.Datagram;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.wire.Ports;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;

class TraceBudgetTest {
  @Test
  void aStormOfTracesIsNotPassedOnOverASlowRadio() {
    VirtualMesh mesh = new VirtualMesh(1);
    List<VirtualNode> n = nodes(mesh, 4, "mode = ett");
    line(mesh, n).forEach(link -> link.rate(Rate.mbit(2)));
    settle(mesh);
    VirtualNode relay = n.get(1);
    List<Scope> far = List.of(Scope.of(Prefix.host(n.get(3).address())));
    long before = relay.counter("traces.sent");
    for (int number = 0; number < 2000; number++) {
      Probe trace = new Probe.Trace(n.get(0).address(), number, true, 0, Flow.any(false), far);
      Datagram sent =
          new Datagram("wlan0", relay.address(), Ports.PROBE, 1, ProbeCodec.encode(trace));
      relay.radio("wlan0").deliver(n.get(0).address(), sent);
      mesh.run(seconds(0.005));
    }
    // The burst of 500, and five a second for ten seconds.
    assertThat(relay.counter("traces.sent") - before).isBetween(500L, 555L);
  }
}
