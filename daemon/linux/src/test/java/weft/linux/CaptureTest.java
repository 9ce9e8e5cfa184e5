package weft.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.linux.Namespace.eventually;

import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.Target;
import weft.core.net.Address;
import weft.core.net.Bytes;

class CaptureTest {
  private final Line line = new Line();
  private final Node node = line.node;

  @AfterEach
  void close() {
    line.close();
  }

  private static States capturing() {
    return new States()
        .route("10.0.0.2", "10.0.0.2 a")
        .route(0, "10.0.0.0/16", Target.Local.CAPTURE);
  }

  @Test
  void localAndForwardedPacketsWaitForARouteAndThenArrive() throws Exception {
    node.net.sh("ip addr add 192.0.2.1/32 dev lo; echo 1 > /proc/sys/net/ipv4/conf/all/rp_filter");
    node.open("", "a", "b");
    node.apply(capturing());
    try (DatagramSocket receiver = line.right.call(() -> new DatagramSocket(9))) {
      receiver.setSoTimeout(30_000);
      Udp.send(node.net, "10.0.0.3", 9, 0, 1);
      Udp.send(line.left, "10.0.0.3", 9, 0, 1);
      eventually(() -> assertThat(node.captured).hasSize(2));

      node.kernel.apply(capturing().route("10.0.0.3", "10.0.0.3 b").build());
      node.captured.forEach(node.kernel::inject);
      List<String> sources = new ArrayList<>();
      for (int i = 0; i < 2; i++) {
        DatagramPacket packet = new DatagramPacket(new byte[1], 1);
        receiver.receive(packet);
        sources.add(packet.getAddress().getHostAddress());
      }
      assertThat(sources).containsExactlyInAnyOrder("10.0.0.1", "10.0.0.2");
      assertThat(node.captured).hasSize(2);
    }
  }

  @Test
  void anInjectedIcmpErrorFromTheHostsOwnAddressReachesTheSender() throws Exception {
    node.open("", "a", "b");
    node.apply(capturing());
    try (DatagramSocket sender = node.net.call(DatagramSocket::new)) {
      sender.setSoTimeout(30_000);
      sender.connect(new InetSocketAddress("10.0.9.9", 9));
      sender.send(new DatagramPacket(new byte[2], 2));
      eventually(() -> assertThat(node.captured).hasSize(1));
      node.kernel.inject(portUnreachable(node.captured.get(0)));
      assertThatThrownBy(() -> sender.receive(new DatagramPacket(new byte[1], 1)))
          .isInstanceOf(PortUnreachableException.class);
    }
  }

  @Test
  void theDeviceIsRepairedCoversTheMeshSubnetAndGoesWhenUnused() {
    node.net.sh("ip addr add 10.0.0.9/16 dev a");
    node.open("", "a", "b");
    node.apply(capturing());
    for (String damage : List.of("true", "ip link set dev weft0 down", "ip link del dev weft0")) {
      node.net.sh(damage);
      eventually(() -> assertThat(node.net.sh("ip route get 10.0.200.1")).contains("dev weft0"));
    }
    node.apply(new States());
    assertThat(node.net.sh("ip link")).doesNotContain("weft0");
  }

  @Test
  void aNameThatIsTakenIsExplainedAndTheDeviceLeftAlone() {
    node.net.sh("ip tuntap add weft0 mode tun");
    node.open("", "a", "b");
    node.apply(capturing());
    eventually(
        () ->
            assertThat(node.warnings).singleElement().asString().contains("kernel.capture-device"));
    assertThat(node.routes()).hasSize(1);
    assertThat(node.device("weft0").running()).isFalse();
    node.warnings.clear();
  }

  /** RFC 792, from and to 10.0.0.1. */
  private static Bytes portUnreachable(Bytes cause) {
    byte[] host = Address.parse("10.0.0.1").toBytes();
    ByteBuffer packet = ByteBuffer.allocate(28 + cause.length());
    packet.putInt(0x45000000 | packet.capacity()).putInt(0).putInt(0x40010000).put(host).put(host);
    packet.putInt(0x03030000).putInt(0).put(cause.toArray());
    packet.putShort(10, checksum(packet, 0, 20)).putShort(22, checksum(packet, 20, packet.limit()));
    return Bytes.wrap(packet.array());
  }

  private static short checksum(ByteBuffer packet, int from, int to) {
    int sum = 0;
    for (int at = from; at < to; at += 2) {
      sum += packet.getShort(at) & 0xFFFF;
      sum = (sum & 0xFFFF) + (sum >> 16);
    }
    return (short) ~sum;
  }
}
