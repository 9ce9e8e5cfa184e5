package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import weft.core.net.Address;
import weft.core.report.Notice;
import weft.core.report.Request;
import weft.core.report.Row;
import weft.core.time.Timer;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;

/** Shapes and questions that the router's tests share. */
final class Meshes {
  private Meshes() {}

  static Duration seconds(double seconds) {
    return Duration.ofNanos((long) (seconds * 1e9));
  }

  static List<VirtualNode> nodes(VirtualMesh mesh, int count, String configuration) {
    return IntStream.range(0, count).mapToObj(i -> mesh.node("n" + i, configuration)).toList();
  }

  /** Links each node to the next. */
  static List<VirtualLink> line(VirtualMesh mesh, List<VirtualNode> nodes) {
    return IntStream.range(1, nodes.size())
        .mapToObj(i -> mesh.link(nodes.get(i - 1), nodes.get(i)))
        .toList();
  }

  static List<VirtualLink> ring(VirtualMesh mesh, List<VirtualNode> nodes) {
    List<VirtualLink> links = new ArrayList<>(line(mesh, nodes));
    links.add(mesh.link(nodes.get(nodes.size() - 1), nodes.get(0)));
    return links;
  }

  /** A square; its first link joins the first two nodes. */
  static List<VirtualLink> grid(VirtualMesh mesh, List<VirtualNode> nodes) {
    int side = (int) Math.sqrt(nodes.size());
    List<VirtualLink> links = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      if ((i + 1) % side != 0) {
        links.add(mesh.link(nodes.get(i), nodes.get(i + 1)));
      }
      if (i + side < nodes.size()) {
        links.add(mesh.link(nodes.get(i), nodes.get(i + side)));
      }
    }
    return links;
  }

  static boolean connected(VirtualMesh mesh) {
    List<VirtualNode> running = mesh.nodes().stream().filter(VirtualNode::running).toList();
    return running.stream()
        .allMatch(
            from -> running.stream().allMatch(to -> mesh.walk(from, to.address()).delivered()));
  }

  /** Starts the mesh and lets it settle. */
  static void settle(VirtualMesh mesh) {
    mesh.start().run(seconds(40));
    assertThat(connected(mesh)).as("all pairs connected").isTrue();
  }

  /** The time until a condition holds, which it must within the limit. */
  static Duration timeUntil(VirtualMesh mesh, double limitSeconds, BooleanSupplier condition) {
    long start = mesh.now();
    assertThat(mesh.runUntil(condition, seconds(limitSeconds)))
        .as("holds within %s s", limitSeconds)
        .isTrue();
    return Duration.ofNanos(mesh.now() - start);
  }

  /** A hundred packets a second. */
  static Timer ping(VirtualMesh mesh, VirtualNode from, VirtualNode to) {
    return mesh.stream(
        from, DataPacket.udp(from.address(), to.address(), 1, 2), Duration.ofMillis(10));
  }

  static List<Walk> lostPackets(VirtualMesh mesh) {
    List<Walk> lost = new ArrayList<>();
    mesh.onWalk(
        walk -> {
          if (!walk.delivered()) {
            lost.add(walk);
          }
        });
    return lost;
  }

  static long total(VirtualMesh mesh, String counter) {
    return mesh.nodes().stream().mapToLong(node -> node.counter(counter)).sum();
  }

  static List<String> warnings(VirtualNode node) {
    return node.notices().stream()
        .filter(notice -> notice.level() == Notice.Level.WARNING)
        .map(Notice::text)
        .toList();
  }

  static List<Row> show(VirtualNode node, String topic, String table) {
    return node.command(Request.of("show " + topic)).table(table);
  }

  static Address address(String text) {
    return Address.parse(text);
  }
}
