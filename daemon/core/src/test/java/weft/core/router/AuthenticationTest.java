package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.lostPackets;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.ping;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;
import static weft.core.router.Meshes.show;
import static weft.core.router.Meshes.warnings;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.Scope;
import weft.core.report.Request;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;
import weft.core.wire.Ports;

class AuthenticationTest {
  private static final String OLD = "{ id = 1, file = old }";
  private static final String NEW = "{ id = 2, file = new }";

  private final VirtualMesh mesh = new VirtualMesh(1);
  private final List<VirtualNode> n = nodes(mesh, 3, keys(OLD));

  private static String keys(String keys) {
    return "auth.keys = [" + keys + "]\n";
  }

  @BeforeEach
  void lineUp() {
    n.forEach(
        node ->
            node.file("old", "the old secret of this mesh\n")
                .file("new", "the new secret of this mesh"));
    line(mesh, n);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{ id = 1, file = new }", NEW})
  void aNodeWithoutTheKeyChangesNoRouteAndIsNamed(String itsKeys) {
    n.get(2).reconfigure(keys(itsKeys) + "announce = [\"0.0.0.0/0\"]");
    mesh.start().run(seconds(60));
    assertThat(n.get(1).forwarding().routes(0)).containsOnlyKeys(Scope.parse("10.77.0.1"));
    assertThat(warnings(n.get(1))).singleElement().asString().contains("10.77.0.3", "key");
    assertThat(n.get(1).command(Request.of("show status")).toJson().toString())
        .doesNotContain("secret");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void recordedPacketsChangeNoRouteEvenAfterTheReceiverRestarts(boolean restart) {
    List<Datagram> recording = new ArrayList<>();
    mesh.onDatagram(
        (from, datagram) -> {
          if (from.node().equals(n.get(2))) {
            recording.add(datagram);
          }
        });
    settle(mesh);
    n.get(2).stop();
    if (restart) {
      n.get(1).stop();
      n.get(1).start();
    }
    mesh.run(seconds(70));
    mesh.onForwarding(node -> assertThat(node).as("a route changed").isNull());
    for (Datagram datagram : recording) {
      n.get(1).radio("wlan0").deliver(n.get(2).address(), datagram);
      mesh.run(seconds(0.05));
    }
    assertThat(n.get(1).counter(restart ? "auth.unproven" : "auth.replayed")).isGreaterThan(20);
    assertThat(show(n.get(1), "neighbors", "neighbors")).hasSize(1);
  }

  @Test
  void aChangedByteIsRefused() {
    List<Datagram> recording = new ArrayList<>();
    mesh.onDatagram((from, datagram) -> recording.add(datagram));
    n.get(0).start();
    mesh.run(seconds(0.01));
    n.get(1).start();
    byte[] bytes = recording.get(0).payload().toArray();
    bytes[10] ^= 1;
    n.get(1)
        .radio("wlan0")
        .deliver(
            n.get(0).address(),
            new Datagram("wlan0", Address.BROADCAST, Ports.OLSR, Bytes.wrap(bytes)));
    assertThat(n.get(1).counter("auth.wrong-key")).isEqualTo(1);
  }

  @Test
  void keysAreTurnedOnRotatedAndKeptThroughARestartWithoutLosingAPacket() {
    n.forEach(node -> node.reconfigure(""));
    settle(mesh);
    ping(mesh, n.get(0), n.get(2));
    List<Walk> lost = lostPackets(mesh);
    for (String step :
        List.of(keys(OLD) + "auth.permissive = on", keys(OLD), keys(OLD + "," + NEW), keys(NEW))) {
      for (VirtualNode node : n) {
        node.reconfigure(step);
        mesh.run(seconds(40));
      }
    }
    n.get(1).suspend(seconds(30));
    mesh.run(seconds(1));
    n.get(1).start();
    mesh.run(seconds(60));
    assertThat(lost).isEmpty();
  }

  @Test
  void signedNodesKnowEachOtherAsWeftInTheLayoutOfRfc3626() {
    n.forEach(node -> node.reconfigure(keys(OLD) + "olsr.lq-layout = rfc3626"));
    mesh.start().run(seconds(10));
    assertThat(show(n.get(1), "neighbors", "neighbors"))
        .extracting(row -> row.get("speaks"))
        .containsExactly("weft", "weft");
  }
}
