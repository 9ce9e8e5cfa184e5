package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;
import weft.core.wire.Hello;
import weft.core.wire.Hna;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Tc;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Script;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Topology;
import weft.lab.traffic.Capture;
import weft.lab.traffic.OlsrSpeaker;
import weft.lab.traffic.PingStream;

/** A hub with a small MTU, one sound neighbour, and a machine that plays many or odd ones. */
@Alongside
class NeighborsTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static Lab lab;
  private static LabNode hub;
  private static LabNode crowd;

  @BeforeAll
  static void startHub() {
    Topology star =
        Topology.empty()
            .chain(1, "sound", "hub", "crowd")
            .node("crowd", n -> n.daemon(Daemon.NONE));
    lab = LABS.start(star.eachNode(node -> node.mtu(576)));
    hub = lab.node("hub");
    crowd = lab.node("crowd");
    crowd.sh("ip route add default via 10.77.0.2 dev ch1 onlink");
    lab.awaitConnected();
  }

  private static List<OlsrSpeaker> speakers(List<Address> addresses) {
    new Script()
        .ip(
            crowd.namespace(),
            addresses.stream().map(one -> "address add " + one + " dev ch1").toList())
        .run();
    return addresses.stream()
        .map(one -> lab.own(() -> new OlsrSpeaker(crowd.namespace(), one)))
        .toList();
  }

  private static void greet(OlsrSpeaker speaker) {
    speaker.hello(hub.address());
    speaker.send(
        speaker.topology(
            speaker.address(), List.of(new Tc.Edge(hub.address(), OlsrSpeaker.PERFECT))));
  }

  private static void awaitRoutes(List<OlsrSpeaker> speakers) {
    Wait.until(
        "routes to all speakers behind the hub",
        () -> {
          String routes = lab.node("sound").sh("ip route");
          List<OlsrSpeaker> missing =
              speakers.stream().filter(one -> !routes.contains(one.address() + " via")).toList();
          missing.forEach(NeighborsTest::greet);
          return missing.isEmpty();
        });
  }

  @Test
  void aHundredNeighboursAreAllRoutedAndNamedInUnfragmentedPackets() throws IOException {
    Needs.tools(Tool.TCPDUMP, Tool.TSHARK);
    List<Address> addresses =
        IntStream.rangeClosed(1, 100).mapToObj(n -> Address.parse("10.77.1." + n)).toList();
    Capture capture = hub.capture("ch1", "udp and src host " + hub.address());
    try (Listener listener = new Listener(crowd, hub.address())) {
      awaitRoutes(speakers(addresses));
      Wait.until(
          "a hello and a TC with each neighbour",
          () -> named(listener.heard()).containsAll(addresses));
    }
    lab.node("sound").awaitReach("10.77.1.100");

    assertThat(capture.tshark("ip.flags.mf == 1 || " + Capture.FAULTY)).isEmpty();
  }

  /** The addresses that are both symmetric in a hello and listed in one of the hub's TCs. */
  private static Set<Address> named(List<Bytes> packets) {
    Set<Address> greeted = new HashSet<>();
    Set<Address> listed = new HashSet<>();
    for (Message message :
        packets.stream().flatMap(one -> Packet.decode(one).messages().stream()).toList()) {
      if (message.type() == Message.LQ_HELLO) {
        Hello.decode(message.body()).entries().stream()
            .filter(entry -> entry.link() == Hello.LinkState.SYMMETRIC)
            .forEach(entry -> greeted.add(entry.address()));
      } else if (message.type() == Message.LQ_TC && message.originator().equals(hub.address())) {
        Tc.decode(message.body()).edges().forEach(edge -> listed.add(edge.neighbor()));
      }
    }
    greeted.retainAll(listed);
    return greeted;
  }

  @Test
  void anOddNeighbourEarnsAFewClearWarningsAndHarmsNobody() {
    OlsrSpeaker odd = speakers(List.of(Address.parse("10.77.2.1"))).get(0);
    awaitRoutes(List.of(odd));
    PingStream pings = lab.node("sound").ping("hub").awaitReplies(5);
    int earlier = hub.log().length();
    List<Prefix> announced =
        Stream.of("127.0.0.0/8", "224.0.0.0/4", "169.254.0.0/16", "10.77.0.1/32", "10.81.0.0/24")
            .map(Prefix::parse)
            .toList();
    Random random = new Random(1);
    for (int round = 0; round < 100; round++) {
      byte[] noise = new byte[1 + random.nextInt(200)];
      random.nextBytes(noise);
      odd.sendRaw(Bytes.wrap(noise));
      Bytes emptyHello = new Hello(2_000_000_000, 3, List.of()).encode();
      odd.send(
          List.of(
              odd.flooded(Message.HNA, odd.address(), new Hna(announced).encode()),
              new Message(1, 6_000_000_000L, odd.address(), 1, 0, round, emptyHello),
              new Message(
                  Message.LQ_HELLO, 6_000_000_000L, hub.address(), 1, 0, round, emptyHello)));
      pings.awaitSent(1);
    }
    lab.node("sound").awaitNextHop("10.81.0.1", "hub");

    pings.awaitReplies(20).stop();
    assertThat(hub.nextHop("sound")).isEqualTo("sound");
    assertThat(hub.sh("ip route") + lab.node("sound").sh("ip route"))
        .doesNotContain("127.0", "224.0", "169.254");
    String log = hub.log().substring(earlier);
    assertThat(log)
        .contains(
            "10.77.2.1 announces", "malformed packet", "LinkQualityLevel", "this node's router ID");
    assertThat(log.lines()).hasSizeLessThan(25);
  }
}
