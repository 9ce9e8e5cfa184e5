package weft.it.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.app.control.Json;
import weft.it.support.Labs;
import weft.lab.demo.RacarpDemo;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Output;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Pings;

/**
 * Five daemons in a line, the last a gateway with a LAN, and beside the first a plain AODV node.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OnDemandTest {
  @RegisterExtension static final Labs LABS = new Labs();
  private static Lab lab;
  private static LabNode source;

  @BeforeAll
  static void start() {
    lab =
        LABS.start(
            Topology.line(5)
                .node(
                    "n5",
                    node ->
                        node.announce("10.80.1.0/24", "0.0.0.0/0")
                            .host("pc", "10.80.1.2/24")
                            .host("web", "198.51.100.2/24"))
                .link("n1", "plain", 1)
                .node("plain", node -> node.daemon(Daemon.NONE))
                .mode("racarp")
                .config("racarp { lifetime = 3 s, search.retries = 0 }"));
    source = lab.node("n1");
    RacarpDemo.awaitLinks(lab);
  }

  @AfterEach
  void noDaemonHadAFault() {
    lab.nodes().stream()
        .filter(LabNode::running)
        .forEach(node -> assertThat(node.counter("daemon.faults")).isZero());
  }

  @Test
  @Order(1)
  void theFirstPingIsAnsweredAndItsRouteLastsAsLongAsItIsUsed() {
    assertThat(RacarpDemo.requests(lab)).as("requests of an idle mesh").isZero();
    Output first = source.run("ping", "-n", "-c", "1", "-W", "10", "10.77.0.5");
    assertThat(first.stdout()).contains(" 1 received");
    System.out.println(
        "RACARP, first ping over four hops: "
            + first.stdout().replaceFirst("(?s).*time=([0-9.]+ ms).*", "$1"));
    PingStream stream = source.ping("n5", 20).awaitReplies(10);
    long requests = RacarpDemo.requests(lab);
    assertThat(stream.awaitSent(90).stop().lost()).isZero();
    assertThat(RacarpDemo.requests(lab)).isEqualTo(requests);
    Wait.until(
        "the routes to expire",
        () ->
            List.of("n1", "n3").stream()
                .allMatch(
                    name -> lab.node(name).route("n5").orElseThrow().device().equals("weft0")));
    assertThat(RacarpDemo.requests(lab)).isEqualTo(requests);
  }

  @Test
  @Order(2)
  void anAddressThatNobodyHasIsUnreachable() {
    assertThat(source.run("ping", "-n", "-c", "1", "-W", "10", "10.77.9.9").stdout())
        .contains("From 10.77.0.1", "Destination Host Unreachable");
  }

  @Test
  @Order(3)
  void announcedNetworksAndGatewaysAreFound() {
    for (String host : List.of("10.80.1.2", "198.51.100.2")) {
      assertThat(source.run("ping", "-n", "-c", "1", "-W", "10", host).stdout())
          .contains(" 1 received");
    }
    assertThat(lab.machine("pc").run("ping", "-n", "-c", "1", "-W", "10", "10.77.0.2").stdout())
        .contains(" 1 received");
  }

  @Test
  @Order(4)
  void aPlainRequestGetsAValidReply() {
    LabNode plain = lab.node("plain");
    plain.sh("ip route add 10.77.0.1 dev ch1");
    // RFC 3561, section 5.1: a RREQ with the flags D and U, from 10.77.0.6 for 10.77.0.5.
    byte[] request =
        HexFormat.of()
            .parseHex("01180000" + "00000001" + "0a4d0005" + "00000000" + "0a4d0006" + "00000001");
    String reply =
        plain
            .namespace()
            .call(
                () -> {
                  try (DatagramSocket socket =
                      new DatagramSocket(new InetSocketAddress("10.77.0.6", 654))) {
                    socket.setSoTimeout(10_000);
                    socket.send(
                        new DatagramPacket(
                            request, request.length, new InetSocketAddress("10.77.0.1", 654)));
                    DatagramPacket answer = new DatagramPacket(new byte[1500], 1500);
                    socket.receive(answer);
                    return HexFormat.of().formatHex(answer.getData(), 0, answer.getLength());
                  }
                });
    // Section 5.2: four hops from n1, any sequence number, and a lifetime of at most 3 s.
    assertThat(reply).matches("02000004" + "0a4d0005" + ".{8}" + "0a4d0006" + "00000[1-9ab]..");
    assertThat(source.nextHop("plain")).isEqualTo("plain");
  }

  @Test
  @Order(5)
  void aScanOfTenThousandAddressesLeavesAFlowUndisturbed() {
    PingStream stream = source.ping("n5").awaitReplies(20);
    long requests = source.counter("racarp.requests");
    long start = System.nanoTime();
    source
        .namespace()
        .call(
            () -> {
              try (DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET)) {
                for (int i = 0; i < 10_000; i++) {
                  channel.send(
                      ByteBuffer.allocate(1200),
                      new InetSocketAddress("10.77." + (10 + i / 250) + "." + i % 250, 9));
                  Wait.pause(Duration.ofMillis(i % 10 == 0 ? 1 : 0));
                }
              }
              return 0;
            });
    Json status = source.show("status");
    assertThat(status.get("searches").number()).isBetween(1.0, 256.0);
    assertThat(status.get("queuedBytes").number()).isBetween(1.0, 512.0 * 1024);
    Pings pings = stream.awaitSent(50).stop();
    long sent = source.counter("racarp.requests") - requests;
    double seconds = (System.nanoTime() - start) / 1e9;
    System.out.printf(
        "RACARP, scan: %d requests in %.1f s, %d searches refused, %.0f MiB, %d of %d pings lost%n",
        sent,
        seconds,
        source.counter("racarp.searches.refused"),
        source.process().residentMib(),
        pings.lost(),
        pings.sent());
    assertThat(sent).isBetween(1L, 10 + (long) (10 * seconds));
    assertThat(pings.lost()).isZero();
  }

  @Test
  @Order(6)
  void aRelayRestartsUnderAFlowWithoutLoss() {
    LabNode relay = lab.node("n3");
    PingStream stream = lab.node("n2").ping("n4").awaitReplies(100);
    assertThat(relay.run("weft", "restart").ok()).isTrue();
    RacarpDemo.awaitLinks(lab);
    assertThat(stream.awaitReplies(50).stop().lost()).isZero();
  }
}
