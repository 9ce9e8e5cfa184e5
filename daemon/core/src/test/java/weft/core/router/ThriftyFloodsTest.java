package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.address;
import static weft.core.router.Meshes.grid;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;
import static weft.core.router.Meshes.timeUntil;
import static weft.core.router.Meshes.total;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import weft.core.net.Scope;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;

/** What is flooded, and what is not. */
class ThriftyFloodsTest {
  private final VirtualMesh mesh = new VirtualMesh(1);

  @Test
  void aNodeThatLosesLinkAfterLinkInAStormTellsOfEachAtOnce() {
    List<VirtualNode> n = nodes(mesh, 36, "");
    grid(mesh, n);
    List<VirtualInterface> spokes = new ArrayList<>();
    for (int i = 0; i < 144; i++) {
      spokes.add(n.get(i < 12 ? 0 : i % 35 + 1).radio("eth" + i, ""));
      mesh.link(spokes.get(i), mesh.node("leaf" + i, "").radio("eth0", ""));
    }
    mesh.start().run(seconds(12));

    for (int i = spokes.size() - 1; i >= 0; i--) {
      Scope leaf = Scope.parse(mesh.nodes().get(36 + i).address() + "/32");
      assertThat(n.get(35).forwarding().routes(0)).containsKey(leaf);
      spokes.get(i).carrier(false);
      timeUntil(mesh, 0.05, () -> !n.get(35).forwarding().routes(0).containsKey(leaf));
      mesh.run(seconds(0.02));
    }
  }

  @Test
  void oneMorePrefixAmongFourHundredCostsOneSmallMessage() {
    List<VirtualNode> n = nodes(mesh, 3, "");
    line(mesh, n);
    n.get(0).reconfigure(prefixes(400));
    settle(mesh);
    List<Message> sent = new ArrayList<>();
    mesh.onDatagram(
        (from, datagram) -> {
          if (datagram.port() == Ports.OLSR && from.node().equals(n.get(0))) {
            Packet.decode(datagram.payload()).messages().stream()
                .filter(m -> m.type() == Message.WEFT_ADVERT)
                .forEach(sent::add);
          }
        });

    n.get(0).reconfigure(prefixes(401));
    timeUntil(mesh, 0.05, () -> n.get(2).forwarding().routes(0).size() == 2 + 401);

    assertThat(sent).singleElement().satisfies(delta -> assertThat(delta.size()).isLessThan(50));
    VirtualNode late = mesh.node("late", "");
    mesh.link(n.get(2), late);
    late.start();
    timeUntil(mesh, 2, () -> late.forwarding().routes(0).size() == 3 + 401);
  }

  private static String prefixes(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> "\"10.%d.%d.0/24\"".formatted(80 + i / 200, i % 200))
        .collect(Collectors.joining(",", "announce = [", "]"));
  }

  @Test
  void aMissedFloodIsFetchedWithoutListingTheWholeDatabase() {
    List<VirtualNode> n = nodes(mesh, 20, "");
    VirtualLink last = line(mesh, n).get(18);
    settle(mesh);
    List<Probe.Pull> pulls = new ArrayList<>();
    mesh.onDatagram(
        (from, datagram) -> {
          if (datagram.port() == Ports.PROBE
              && ProbeCodec.decode(datagram.payload()).orElseThrow() instanceof Probe.Pull pull) {
            pulls.add(pull);
          }
        });

    last.cut();
    n.get(0).reconfigure(prefixes(1));
    mesh.run(seconds(0.05));
    last.restore();
    timeUntil(mesh, 0.5, () -> mesh.walk(n.get(19), address("10.80.0.1")).delivered());

    assertThat(pulls).singleElement().satisfies(pull -> assertThat(pull.held()).isEmpty());
  }

  @Test
  void lossOnTheOnlyWayIsFloodedOnlyOnceThereIsAnother() {
    List<VirtualNode> n = nodes(mesh, 3, "");
    VirtualLink first = line(mesh, n).get(0);
    VirtualLink detour = mesh.link(n.get(2), n.get(0)).cut();
    settle(mesh);
    long before = total(mesh, "advertisements.sent");

    first.loss(0.45);
    mesh.run(seconds(240));
    assertThat(total(mesh, "advertisements.sent")).isEqualTo(before);

    detour.restore();
    timeUntil(
        mesh,
        30,
        () ->
            mesh.walk(n.get(0), n.get(1).address()).egress().size() == 2
                && mesh.walk(n.get(1), n.get(0).address()).egress().size() == 2);
  }
}
