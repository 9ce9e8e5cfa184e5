package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static weft.core.router.Meshes.address;
import static weft.core.router.Meshes.connected;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.lostPackets;
import static weft.core.router.Meshes.ping;
import static weft.core.router.Meshes.ring;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;
import static weft.core.router.Meshes.show;
import static weft.core.router.Meshes.timeUntil;
import static weft.core.router.Meshes.total;
import static weft.core.router.Meshes.warnings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.Target;
import weft.core.net.Address;
import weft.core.net.DrawnId;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.report.Request;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Names;
import weft.core.wire.Ports;

/**
 * Meshes whose interfaces have no IPv4 address. Each node announces the address that it has on lo.
 */
class LinkLocalTest {
  private static final String KEYS = "auth.keys = [{ id = 1, file = key }]\n";

  private final VirtualMesh mesh = new VirtualMesh(1);

  private VirtualNode node(String configuration) {
    int number = mesh.nodes().size() + 1;
    String own = "name = n%d, announce = [\"10.77.0.%1$d\", \"fd77::%1$d\"]\n".formatted(number);
    return mesh.node("n" + number, own + configuration).file("key", "one secret for all nodes");
  }

  private List<VirtualNode> bare(int count, String configuration) {
    List<VirtualNode> nodes = Stream.generate(() -> node(configuration)).limit(count).toList();
    nodes.forEach(node -> node.radio("wlan0", "").ipv4(false));
    return nodes;
  }

  private static Address id(VirtualNode node) {
    return address(String.valueOf(node.command(Request.of("show status")).facts().get("routerId")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", KEYS, "mode = ett", KEYS + "olsr.lq-layout = rfc3626"})
  void aLineCarriesBothFamiliesAndUsesOnlyTheProbePort(String configuration) {
    List<VirtualNode> nodes = bare(5, configuration);
    line(mesh, nodes);
    Set<Integer> ports = new HashSet<>();
    mesh.onDatagram((from, datagram) -> ports.add(datagram.port()));
    mesh.start();
    timeUntil(mesh, 3, () -> connected(mesh));
    assertThat(mesh.walk(nodes.get(0), address("fd77::5")).nodes()).isEqualTo(nodes);
    mesh.run(seconds(60));
    assertThat(ports).containsExactly(Ports.PROBE);
    assertThat(nodes).allSatisfy(node -> assertThat(warnings(node)).isEmpty());
  }

  @Test
  void keysKeepANodeWithoutThemOut() {
    VirtualNode keyed = bare(1, KEYS).get(0);
    mesh.link(keyed, bare(1, "").get(0));
    mesh.start().run(seconds(10));
    assertThat(show(keyed, "neighbors", "neighbors")).isEmpty();
    assertThat(warnings(keyed)).anyMatch(text -> text.contains("has no key"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", KEYS})
  void aSilentCutHealsAsFastAsOverIpv4(String configuration) {
    List<VirtualNode> plain = Stream.generate(() -> node(configuration)).limit(4).toList();
    List<VirtualNode> bare = bare(4, configuration);
    List<VirtualLink> cuts = List.of(ring(mesh, plain).get(0), ring(mesh, bare).get(0));
    mesh.start().run(seconds(40));
    ping(mesh, plain.get(0), plain.get(1));
    ping(mesh, bare.get(0), bare.get(1));
    mesh.run(seconds(5));
    List<Walk> lost = lostPackets(mesh);
    cuts.forEach(VirtualLink::cut);
    mesh.run(seconds(5));
    long overIpv4 = lost.stream().filter(walk -> plain.contains(walk.nodes().get(0))).count();
    // The two cuts fall at different points of a probe interval, which is five packets long.
    assertThat(lost.size() - overIpv4).isBetween(1L, overIpv4 + 5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", KEYS})
  void onOneChannelOnlyTheLinksThatLackIpv4RunOverIpv6(String configuration) {
    ring(mesh, List.of(node(configuration), node(configuration), bare(1, configuration).get(0)));
    settle(mesh);
    assertThat(show(mesh.nodes().get(0), "neighbors", "neighbors"))
        .extracting(row -> row.get("over"), row -> row.get("state"))
        .containsExactly(tuple(null, "up"), tuple("link-local", "up"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "interfaces.wlan0.link-local = off",
        "interfaces.wlan0.address = \"10.77.0.0/16\""
      })
  void anInterfaceCanBeToldToWaitForIpv4(String configuration) {
    List<VirtualNode> nodes = bare(2, configuration);
    line(mesh, nodes);
    mesh.start().run(seconds(10));
    assertThat(total(mesh, "packets.sent")).isZero();
    assertThat(warnings(nodes.get(0)))
        .singleElement()
        .asString()
        .contains("no routable IPv4 address");
  }

  @Test
  void anAddressedInterfaceCanBeClosedToLinkLocalNeighbors() {
    VirtualNode closed = node("interfaces.wlan0.link-local = off");
    mesh.link(closed, bare(1, "").get(0));
    mesh.start().run(seconds(10));
    assertThat(show(closed, "neighbors", "neighbors")).isEmpty();
  }

  @Test
  void aNodeTakesAnAddressThatComesLaterAsItsIdAndGoesBackToTheDrawnOne() {
    List<VirtualNode> nodes = bare(3, "");
    line(mesh, nodes);
    settle(mesh);
    VirtualNode middle = nodes.get(1);
    Address drawn = id(middle);
    for (boolean on : List.of(true, false)) {
      middle.radio("wlan0").ipv4(on);
      mesh.run(seconds(3));
      assertThat(id(middle)).isEqualTo(on ? middle.address() : drawn);
      assertThat(connected(mesh)).isTrue();
    }
  }

  @Test
  void aDrawnIdOutlastsRestartsAndIsNeverRouted() {
    List<VirtualNode> nodes = bare(3, "");
    line(mesh, nodes);
    settle(mesh);
    VirtualNode last = nodes.get(2);
    Address drawn = id(last);
    assertThat(DrawnId.RANGE.contains(drawn)).isTrue();
    for (Runnable end :
        List.<Runnable>of(last::stop, last::kill, last::powerOff, () -> last.suspend(seconds(9)))) {
      end.run();
      settle(mesh);
      assertThat(id(last)).isEqualTo(drawn);
    }
    assertThat(nodes.get(0).forwarding().routes(ForwardingState.BASE))
        .containsOnlyKeys(
            Stream.of("10.77.0.2", "10.77.0.3", "fd77::2", "fd77::3", "254.0.0.0/8")
                .map(Scope::parse)
                .toList())
        .containsEntry(Scope.of(DrawnId.RANGE), Target.Local.UNREACHABLE);
  }

  @Test
  void oneLinkLocalAddressMayBeOnEveryLink() {
    List<VirtualNode> nodes = Stream.generate(() -> node(KEYS)).limit(4).toList();
    for (int i = 1; i < nodes.size(); i++) {
      mesh.link(
          nodes.get(i - 1).radio("east", "").ipv4(false).linkLocal(address("fe80::" + (1 + i / 3))),
          nodes.get(i).radio("west", "").ipv4(false).linkLocal(address("fe80::" + (2 - i / 3))));
    }
    settle(mesh);
    assertThat(nodes).allSatisfy(node -> assertThat(warnings(node)).isEmpty());
  }

  @Test
  void twoRadiosOfANodeOnOneChannelAreNoNeighborsAndStandInForEachOther() {
    VirtualNode both = bare(1, "").get(0);
    VirtualNode other = bare(1, "").get(0);
    VirtualInterface second = both.radio("wlan1", "").ipv4(false);
    mesh.link(both.radio("wlan0"), second);
    VirtualLink first = mesh.link(both, other);
    mesh.start().run(seconds(5));
    mesh.link(second, other.radio("wlan0"));
    settle(mesh);
    assertThat(show(both, "neighbors", "neighbors"))
        .extracting(row -> row.get("neighborName"))
        .containsExactly("n2", "n2");
    ping(mesh, other, both);
    first.cut();
    mesh.run(seconds(20));
    assertThat(connected(mesh)).isTrue();
    assertThat(warnings(both)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6})
  void clonesAtTheEndsOfALineDrawAgain(int length) {
    List<VirtualNode> nodes = bare(length, "address-from = [\"10.99.0.0/16\"]");
    VirtualNode first = nodes.get(0);
    VirtualNode last = nodes.get(length - 1);
    first.start();
    first.stop();
    last.copyStateOf(first);
    line(mesh, nodes);
    mesh.start();
    assertThat(id(last)).isEqualTo(id(first));
    assertThat(last.assigned()).isEqualTo(first.assigned());
    timeUntil(mesh, 5, () -> !id(first).equals(id(last)) && connected(mesh));
    mesh.run(seconds(10));
    assertEachHasItsOwnAddress(nodes);
    assertThat(connected(mesh)).isTrue();
  }

  @Test
  void nodesFillASmallPrefixAndNewcomersGiveWay() {
    List<VirtualNode> nodes = bare(7, "address-from = [\"10.99.0.0/29\", \"fd99::/125\"]");
    line(mesh, nodes);
    nodes.subList(0, 5).forEach(VirtualNode::start);
    mesh.run(seconds(90));
    List<Set<Address>> before = nodes.subList(0, 5).stream().map(VirtualNode::assigned).toList();
    for (VirtualNode newcomer : nodes.subList(5, 7)) {
      newcomer.start();
      mesh.run(seconds(90));
    }
    assertEachHasItsOwnAddress(nodes.subList(0, 6));
    assertThat(nodes.subList(0, 5)).map(VirtualNode::assigned).isEqualTo(before);
    assertThat(nodes.get(6).assigned()).isEmpty();
    assertThat(warnings(nodes.get(6)))
        .anyMatch(text -> text.contains("no address in 10.99.0.0/29 is free"));
  }

  private void assertEachHasItsOwnAddress(List<VirtualNode> nodes) {
    for (VirtualNode to : nodes) {
      assertThat(to.assigned()).isNotEmpty();
      for (Address address : to.assigned()) {
        assertThat(nodes)
            .allSatisfy(from -> assertThat(mesh.walk(from, address).nodes()).endsWith(to));
      }
    }
  }

  @Test
  void aNameStandsForTheAddressesThatItsNodeGaveItself() {
    String pools = ", address-from = [\"10.99.0.0/16\", \"fd99::/64\"]";
    VirtualNode near = mesh.node("near", "name = near" + pools);
    VirtualNode far = mesh.node("far", "name = far" + pools);
    mesh.link(near.radio("wlan0", ""), far.radio("wlan0", "").ipv4(false));
    FakeOlsrd olsrd = new FakeOlsrd(mesh, Layout.ETX_FF, near);
    near.start();
    far.start();
    mesh.run(seconds(40));
    List<String> own = far.assigned().stream().sorted().map(Address::toString).toList();
    assertThat(show(near, "names", "names"))
        .filteredOn(row -> "far".equals(row.get("nodeName")))
        .extracting(row -> row.get("addresses"))
        .containsExactly(own);
    assertThat(near.command(Request.of("explain").with("address", "far")).facts().get("address"))
        .isEqualTo(own.get(0));
    assertThat(olsrd.heard(id(far), Message.NAMES))
        .isNotEmpty()
        .allSatisfy(
            message ->
                assertThat(Names.decode(message.body()).hosts())
                    .containsExactly(new Names.HostName(address(own.get(0)), "far")));
  }

  /**
   * Random meshes of olsrd (O), Weft with IPv4 only (4), with both kinds of link (B) and with no
   * IPv4 (6). One offers a default route, which would catch a packet that has no other.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void noMixWithOlsrdLoopsOrLosesANode(int seed) {
    Random random = new Random(seed);
    List<String> letters = new ArrayList<>(List.of("O", "O", "4", "4", "B", "B", "6", "6", "6"));
    Collections.shuffle(letters, random);
    String kinds = String.join("", letters);
    MixedMesh mixed = new MixedMesh(seed, kinds.replaceAll("[^O]", "W"), Layout.values()[seed % 2]);
    int gateway = kinds.indexOf(seed % 3 == 0 ? 'O' : seed % 3 == 1 ? '4' : '6');
    for (int at = 0; at < kinds.length(); at++) {
      char kind = kinds.charAt(at);
      VirtualNode node = mixed.node(at);
      if (kind != 'O') {
        node.radio("wlan0").ipv4(kind != '6');
        node.reconfigure(
            "announce = [\"%s\"%s], interfaces.wlan0.link-local = %s"
                .formatted(node.address(), at == gateway ? ", \"0.0.0.0/0\"" : "", kind != '4'));
      } else if (at == gateway) {
        mixed.olsrd(at).networks.add(Prefix.all(false));
      }
    }
    joinAtRandom(mixed, kinds, random);
    mixed.start(60);
    assertThat(mixed.connected()).as(kinds).isTrue();
    for (int from = 0; from < kinds.length(); from++) {
      assertThat(mixed.reaches(from, Prefix.all(false), gateway)).isTrue();
      for (int to = 0; to < kinds.length(); to++) {
        if (kinds.charAt(to) == '6' && kinds.charAt(from) != 'O') {
          assertThat(mixed.mesh.walk(mixed.node(from), id(mixed.node(to))).nodes()).hasSize(1);
        }
      }
    }
  }

  static IntStream seeds() {
    return IntStream.rangeClosed(1, 30);
  }

  /** Nodes that share no family are put in range too, but do not count as joined. */
  private static void joinAtRandom(MixedMesh mixed, String kinds, Random random) {
    int[] part = IntStream.range(0, kinds.length()).toArray();
    Set<Set<Integer>> pairs = new HashSet<>();
    while (IntStream.of(part).distinct().count() > 1) {
      int a = random.nextInt(part.length);
      int b = random.nextInt(part.length);
      if (a != b && pairs.add(Set.of(a, b))) {
        mixed.link(a, b);
        String pair = "" + kinds.charAt(a) + kinds.charAt(b);
        int merged = pair.matches("6[O4]|[O4]6") ? -1 : part[a];
        int into = part[b];
        Arrays.setAll(part, at -> part[at] == merged ? into : part[at]);
      }
    }
  }
}
