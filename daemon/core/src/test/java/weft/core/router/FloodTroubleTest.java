package weft.core.router;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.connected;
import static weft.core.router.Meshes.grid;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.ring;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;
import static weft.core.router.Meshes.timeUntil;
import static weft.core.router.Meshes.warnings;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.config.Catalog;
import weft.core.mode.Mode;
import weft.core.mode.ModeHost;
import weft.core.mode.ModePlugin;
import weft.core.mode.ShortestPathMode;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.Scope;
import weft.core.settings.Settings;
import weft.core.time.Nanos;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.wire.AdvertPart;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.WireWriter;

/** Floods that meet a false version, a busy mesh, or a link that swallows large packets. */
class FloodTroubleTest {
  private final List<ModeHost> hosts = new ArrayList<>();
  private final VirtualMesh mesh =
      new VirtualMesh(
          1,
          new Catalog(
              Map.of("olsr", new Talkative()),
              Catalog.load(getClass().getClassLoader()).defaults()));

  /** ETX routing that lets the test set its advertised data. */
  private final class Talkative implements ModePlugin, ModePlugin.Setup {
    @Override
    public String name() {
      return "olsr";
    }

    @Override
    public Setup configure(Settings section) {
      return this;
    }

    @Override
    public Traits traits() {
      return Traits.domain(Set.of(), "");
    }

    @Override
    public Mode start(ModeHost host) {
      hosts.add(host);
      return new ShortestPathMode(ShortestPathMode.Metric.ETX);
    }
  }

  /** A negative number is a distance ahead of the present version. */
  @ParameterizedTest
  @ValueSource(longs = {0xFFFFFFFFL, 0xFFFFFFFEL, 0x80000000L, -1, -0x7FFFFFFFL, -0x80000000L})
  void theOwnerWinsItsNameBackFromAnyVersion(long number) {
    List<VirtualNode> n = nodes(mesh, 5, "");
    ring(mesh, n);
    VirtualNode owner = n.get(0);
    List<AdvertPart> genuine = new ArrayList<>();
    mesh.onDatagram(
        (from, datagram) -> {
          if (from.node().equals(owner) && datagram.port() == Ports.OLSR) {
            Packet.decode(datagram.payload()).messages().stream()
                .filter(m -> m.type() == Message.WEFT_ADVERT && m.hops() == 0)
                .forEach(m -> genuine.add(AdvertPart.decode(m.body()).orElseThrow()));
          }
        });
    settle(mesh);
    AdvertPart last = genuine.get(genuine.size() - 1);
    long version = number < 0 ? last.version() - number : number;
    Bytes empty = new AdvertPart(last.run(), version, 0, 1, Bytes.EMPTY).encode();
    Message forged =
        new Message(Message.WEFT_ADVERT, 60 * Nanos.MINUTE, owner.address(), 255, 1, 7, empty);
    Bytes packet = new Packet(0, List.of(forged)).encode();
    n.get(2)
        .radio("wlan0")
        .deliver(n.get(3).address(), new Datagram("wlan0", Address.BROADCAST, Ports.OLSR, packet));
    mesh.run(seconds(30));
    assertThat(connected(mesh)).isTrue();

    owner.stop();
    owner.reconfigure("announce = [\"10.80.1.0/24\"]");
    owner.start();
    timeUntil(mesh, 10, () -> routes(n.get(2), "10.80.1.0/24") && connected(mesh));
  }

  @Test
  void versionsWrap() {
    assertThat(AdvertPart.newer(1, AdvertPart.MAX_VERSION)).isTrue();
    assertThat(AdvertPart.newer(AdvertPart.MAX_VERSION, 1)).isFalse();
    assertThat(AdvertPart.newer(AdvertPart.MAX_VERSION, 0)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"mode data", "prefixes"})
  void otherNewsNeverHoldsBackALostLink(String news) {
    List<VirtualNode> n = nodes(mesh, 36, "");
    grid(mesh, n);
    List<VirtualInterface> spokes = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      spokes.add(n.get(0).radio("eth" + i, ""));
      mesh.link(spokes.get(i), mesh.node("leaf" + i, "").radio("eth0", ""));
    }
    settle(mesh);
    IntConsumer change =
        news.equals("prefixes")
            ? i -> n.get(i % 36).reconfigure("announce = [\"10.80.%d.0/24\"]".formatted(i / 36))
            : i -> hosts.get(i % 36).advertise(new WireWriter().u32(i).toBytes());
    for (int i = 0; i < 1000; i++) {
      int turn = i;
      mesh.scheduler().timer(() -> change.accept(turn)).after(i * 25 * Nanos.MILLISECOND);
    }
    mesh.run(seconds(18));
    for (int i = 0; i < 5; i++) {
      String leaf = mesh.nodes().get(36 + i).address() + "/32";
      assertThat(routes(n.get(35), leaf)).isTrue();
      spokes.get(i).carrier(false);
      timeUntil(mesh, 0.1, () -> !routes(n.get(35), leaf));
      mesh.run(seconds(0.5));
    }
  }

  @Test
  void aLateJoinerLearnsAllOverALinkThatSwallowsLargePackets() {
    List<VirtualNode> n = behindLargeAdvertisement();
    VirtualLink link = mesh.link(n.get(1), n.get(2));
    link.only(datagram -> 28 + datagram.payload().length() <= 1280);
    n.get(2).start();
    timeUntil(mesh, 5, () -> n.get(2).forwarding().routes(0).size() == 2 + 400);
    mesh.run(seconds(15));
    for (VirtualNode end : n.subList(1, 3)) {
      assertThat(warnings(end)).singleElement().asString().contains("1500", "set the MTU to 1274");
    }
  }

  @Test
  void lossIsNotTakenForASmallMtu() {
    List<VirtualNode> n = behindLargeAdvertisement();
    mesh.link(n.get(1), n.get(2)).loss(0.5);
    n.get(2).start();
    mesh.run(seconds(120));
    assertThat(n.get(2).forwarding().routes(0)).hasSize(2 + 400);
    assertThat(n.stream().flatMap(node -> warnings(node).stream()))
        .noneMatch(text -> text.contains("MTU"));
  }

  /** Two running nodes, of which the first has 400 prefixes, and a third that is yet to come. */
  private List<VirtualNode> behindLargeAdvertisement() {
    List<VirtualNode> n = new ArrayList<>(nodes(mesh, 2, ""));
    line(mesh, n);
    n.get(0)
        .reconfigure(
            IntStream.range(0, 400)
                .mapToObj(i -> "\"10.%d.%d.0/24\"".formatted(80 + i / 200, i % 200))
                .collect(joining(",", "announce = [", "]")));
    settle(mesh);
    n.add(mesh.node("late", ""));
    return n;
  }

  private static boolean routes(VirtualNode node, String prefix) {
    return node.forwarding().routes(0).containsKey(Scope.parse(prefix));
  }
}
