package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.address;
import static weft.core.router.Meshes.connected;
import static weft.core.router.Meshes.lostPackets;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.ping;
import static weft.core.router.Meshes.ring;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;
import static weft.core.router.Meshes.timeUntil;
import static weft.core.router.Meshes.total;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.LinkMetrics;
import weft.core.time.Nanos;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;
import weft.core.wire.Advert;
import weft.core.wire.AdvertCodec;
import weft.core.wire.AdvertPart;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.Quality;

/** Changes in which nothing fails, on a ring of twelve, where each turns many routes round. */
class OrderedUpdatesTest {
  private final VirtualMesh mesh = new VirtualMesh(1);
  private final List<VirtualNode> n = nodes(mesh, 12, "");
  private final List<VirtualLink> links = ring(mesh, n);
  private final List<List<VirtualNode>> loops = new ArrayList<>();

  private void settleAndWatch() {
    settle(mesh);
    mesh.onForwarding(
        changed ->
            n.stream()
                .map(to -> mesh.loop(DataPacket.udp(Address.ANY, to.address(), 1, 2)))
                .filter(loop -> !loop.isEmpty())
                .forEach(loops::add));
  }

  private int hops(int from, int to) {
    return mesh.walk(n.get(from), n.get(to).address()).egress().size();
  }

  @ParameterizedTest
  @ValueSource(strings = {"olsr", "ett"})
  void aNewCostLoopsNothingAndLosesNothing(String mode) {
    String settings = "mode = " + mode + "\ninterfaces.wlan0.rate = \"24 Mbit/s\"\n";
    n.forEach(node -> node.reconfigure(settings));
    settleAndWatch();
    ping(mesh, n.get(1), n.get(11));
    List<Walk> lost = lostPackets(mesh);

    n.get(0).reconfigure(settings + "interfaces.wlan0.cost-factor = 20");
    timeUntil(mesh, 5, () -> hops(1, 11) == 10);
    mesh.run(seconds(3));
    n.get(0).reconfigure(settings);
    timeUntil(mesh, 10, () -> hops(1, 11) == 2);
    mesh.run(seconds(3));

    assertThat(loops).isEmpty();
    assertThat(lost).isEmpty();
  }

  @Test
  void aNewLinkLoopsNothing() {
    links.get(0).cut();
    settleAndWatch();

    links.get(0).restore();
    timeUntil(mesh, 10, () -> hops(3, 10) == 5 && hops(10, 3) == 5);

    assertThat(loops).isEmpty();
  }

  @Test
  void aNodeThatSaysGoodbyeForwardsUntilNobodyNeedsIt() {
    settleAndWatch();
    ping(mesh, n.get(1), n.get(11));
    List<Walk> lost = lostPackets(mesh);

    n.get(0).drainAndStop();
    timeUntil(mesh, 4, () -> !n.get(0).running());
    mesh.run(seconds(1));

    assertThat(connected(mesh)).isTrue();
    assertThat(loops).isEmpty();
    assertThat(lost).isEmpty();
  }

  @Test
  void aFailureWaitsForNoOrder() {
    settleAndWatch();

    n.get(0).stop();
    timeUntil(mesh, 0.02, () -> connected(mesh));

    assertThat(loops).isNotEmpty();
  }

  @Test
  void noRouteIsHeldWhileANodeOfTheFirstReleaseIsKnown() {
    settleAndWatch();
    Advert.Link link =
        new Advert.Link(
            n.get(5).address(),
            2,
            2,
            new Quality(Layout.ETX_FF, 255, 255),
            new LinkMetrics(255, 255, 100, 0, 0, 0));
    Advert old =
        new Advert(
            "olsr", 0, "", null, List.of(), List.of(), List.of(), List.of(link), Bytes.EMPTY, 0);
    Bytes part = new AdvertPart(1, 1, 0, 1, AdvertCodec.encode(old)).encode();
    Message message =
        new Message(Message.WEFT_ADVERT, 20 * Nanos.MINUTE, address("10.77.0.99"), 254, 1, 1, part);
    n.get(4)
        .radio("wlan0")
        .deliver(
            n.get(5).address(),
            new Datagram(
                "wlan0", Address.BROADCAST, Ports.OLSR, new Packet(0, List.of(message)).encode()));
    mesh.run(seconds(10));
    long held = total(mesh, "routes.held");
    List<Message> deltas = new ArrayList<>();
    mesh.onDatagram(
        (from, datagram) -> {
          if (datagram.port() == Ports.OLSR) {
            Packet.decode(datagram.payload()).messages().stream()
                .filter(
                    m -> m.type() == Message.WEFT_ADVERT && AdvertPart.decode(m.body()).isEmpty())
                .forEach(deltas::add);
          }
        });

    n.get(0).reconfigure("interfaces.wlan0.cost-factor = 20");
    timeUntil(mesh, 5, () -> hops(1, 11) == 10);

    assertThat(total(mesh, "routes.held")).isEqualTo(held);
    assertThat(deltas).isEmpty();
  }
}
