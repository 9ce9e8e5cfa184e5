package weft.it.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.app.log.Journal;
import weft.app.loop.Loop;
import weft.app.udp.UdpSockets;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.LinkType;
import weft.core.net.NetInterface;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.lab.traffic.Capture;

/** The daemon's sockets on real interfaces, without a router. */
@Alongside
class SocketsTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final Address N1 = Address.parse("10.77.0.1");
  private static final Address N2 = Address.parse("10.77.0.2");

  /** The sockets of n1 and n2 on one loop, whose thread moves between their namespaces. */
  private static final class Pair {
    final Lab lab;
    final Journal journal = new Journal();
    final Loop loop = new Loop(journal::fault);
    final List<Datagram> received = new ArrayList<>();
    final List<Long> arrivalNanos = new ArrayList<>();
    final UdpSockets sender = new UdpSockets(loop, journal, this::hear);
    final UdpSockets receiver = new UdpSockets(loop, journal, this::hear);

    Pair(Lab lab) {
      this.lab = lab;
    }

    void hear(Datagram datagram, long arrival) {
      received.add(datagram);
      arrivalNanos.add(arrival);
    }

    void listen(UdpSockets sockets, String name, Address address) {
      LabNode node = lab.node(name);
      int index = (int) node.ip("link show ch1").list().get(0).get("ifindex").number();
      node.namespace().enter();
      sockets.listen(
          List.of(
              new NetInterface(
                  "ch1",
                  index,
                  true,
                  1500,
                  LinkType.WIRELESS,
                  List.of(address),
                  Address.BROADCAST,
                  null)),
          Set.of(654, 698, 6698));
    }

    void send(Address to, int port, int ttl, int bytes) {
      sender.send(new Datagram("ch1", to, port, ttl, Bytes.wrap(new byte[bytes])));
    }

    void awaitReceived(int count) {
      sender.flush();
      Wait.until(
          count + " datagrams",
          () -> {
            loop.turn(0);
            return received.size() >= count;
          });
    }
  }

  private static void run(Lab lab, Consumer<Pair> test) {
    lab.node("n1")
        .namespace()
        .call(
            () -> {
              Pair pair = new Pair(lab);
              try {
                pair.listen(pair.sender, "n1", N1);
                pair.listen(pair.receiver, "n2", N2);
                test.accept(pair);
              } finally {
                pair.sender.listen(List.of(), Set.of());
                pair.receiver.listen(List.of(), Set.of());
              }
              return pair;
            });
  }

  @Test
  void datagramsGoStraightToTheNeighbourWithTheirOwnTimeToLive() {
    Needs.tools(Tool.TCPDUMP, Tool.TSHARK);
    Lab lab = LABS.build(Topology.ring(3));
    lab.node("n1").sh("ip route add 10.77.0.2 via 10.77.0.3 dev ch1 onlink");
    Capture capture = lab.node("n2").capture("ch1", "udp");
    run(
        lab,
        pair -> {
          pair.send(Address.BROADCAST, 654, 35, 10);
          pair.send(N2, 654, 1, 20);
          pair.send(N2, 654, 7, 3000);
          pair.awaitReceived(3);
          assertThat(pair.received)
              .extracting(each -> each.peer() + " " + each.ttl() + " " + each.payload().length())
              .containsExactlyInAnyOrder("10.77.0.1 35 10", "10.77.0.1 1 20", "10.77.0.1 7 3000");
        });
    assertThat(capture.tshark("udp.srcport == 654", "ip.dsfield")).containsOnly("0xc0");
  }

  @Test
  void aBurstThatIsReadLateIsWholeAndHasTheKernelsArrivalTimes() {
    run(
        LABS.build(Topology.line(2)),
        pair -> {
          pair.send(N2, 6698, 1, 1);
          pair.awaitReceived(1);
          long sentAt = pair.loop.nowNanos();
          for (int i = 0; i < 400; i++) {
            pair.send(N2, 6698, 1, 1400);
          }
          pair.sender.flush();
          Wait.pause(Duration.ofMillis(100));
          long readFrom = pair.loop.nowNanos();
          pair.awaitReceived(401);
          assertThat(pair.arrivalNanos.get(1)).isBetween(sentAt, readFrom);
        });
  }

  @Test
  void whatCannotBeSentIsCountedAndSocketsFollowARecreatedOrReaddressedInterface() {
    Lab lab = LABS.build(Topology.line(2));
    run(
        lab,
        pair -> {
          lab.node("n1").unplug("ch1");
          pair.send(N2, 698, 1, 10);
          pair.send(N2, 698, 1, 70_000);
          pair.send(N2, 699, 1, 10);
          pair.sender.flush();
          assertThat(pair.journal.counters()).containsEntry("udp.send.errors", 3L);

          lab.node("n1").plug("ch1");
          pair.listen(pair.sender, "n1", N1);
          Address moved = Address.parse("10.77.9.1");
          lab.node("n1").sh("ip address add 10.77.9.1/32 dev ch1");
          pair.listen(pair.sender, "n1", moved);
          Wait.until(
              "a datagram over the new interface",
              () -> {
                pair.send(Address.BROADCAST, 698, 1, 10);
                pair.sender.flush();
                pair.loop.turn(0);
                return !pair.received.isEmpty();
              });
          assertThat(pair.received).extracting(Datagram::peer).containsOnly(moved);
        });
  }
}
