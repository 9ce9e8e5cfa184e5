package weft.core.router;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.Target;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.wire.Layout;

/** Routers and stand-ins for olsrd in one mesh, and the paths that their tables make together. */
final class MixedMesh {
  final VirtualMesh mesh;
  private final Map<Integer, FakeOlsrd> standIns = new HashMap<>();

  /** One node for each letter, W for Weft and O for olsrd, without links and not yet started. */
  MixedMesh(long seed, String kinds, Layout layout) {
    mesh = new VirtualMesh(seed);
    // The stand-ins draw their timers from the time at which they start.
    mesh.run(Duration.ofMillis(seed));
    for (int node = 0; node < kinds.length(); node++) {
      if (kinds.charAt(node) == 'W') {
        mesh.node("n" + node, "").radio("wlan0", "");
      } else {
        standIns.put(node, new FakeOlsrd(mesh, layout));
      }
    }
  }

  VirtualNode node(int node) {
    return mesh.nodes().get(node);
  }

  FakeOlsrd olsrd(int node) {
    return standIns.get(node);
  }

  Iterable<FakeOlsrd> standIns() {
    return standIns.values();
  }

  int size() {
    return mesh.nodes().size();
  }

  MixedMesh link(int a, int b) {
    if (olsrd(a) != null && olsrd(b) != null) {
      olsrd(a).join(olsrd(b));
    } else if (olsrd(a) != null) {
      olsrd(a).join(node(b).radio("wlan0"));
    } else if (olsrd(b) != null) {
      link(b, a);
    } else {
      mesh.link(node(a), node(b));
    }
    return this;
  }

  MixedMesh line() {
    for (int node = 1; node < size(); node++) {
      link(node - 1, node);
    }
    return this;
  }

  MixedMesh start(int seconds) {
    for (int node = 0; node < size(); node++) {
      if (olsrd(node) == null) {
        node(node).start();
      }
    }
    mesh.run(Duration.ofSeconds(seconds));
    return this;
  }

  /**
   * The nodes that a packet visits, until a route is missing or a node comes for the second time.
   */
  List<Integer> path(int from, Prefix to) {
    List<Integer> path = new ArrayList<>(List.of(from));
    Optional<Integer> next = nextHop(from, to);
    while (next.isPresent()) {
      boolean again = path.contains(next.get());
      path.add(next.get());
      next = again ? Optional.empty() : nextHop(next.get(), to);
    }
    return path;
  }

  private Optional<Integer> nextHop(int from, Prefix to) {
    if (olsrd(from) != null) {
      return olsrd(from).networks.contains(to)
          ? Optional.empty()
          : olsrd(from).tables.nextHop(to).map(this::indexOf);
    }
    Target target = node(from).forwarding().routes(ForwardingState.BASE).get(Scope.of(to));
    return target instanceof Target.Via via
        ? Optional.of(indexOf(via.hops().get(0).gateway()))
        : Optional.empty();
  }

  private int indexOf(Address address) {
    int node = 0;
    while (!node(node).address().equals(address)
        && !node(node).radio("wlan0").address().equals(address)
        && !node(node).radio("wlan0").linkLocal().equals(address)) {
      node++;
    }
    return node;
  }

  Prefix host(int node) {
    return Prefix.host(node(node).address());
  }

  boolean reaches(int from, Prefix to, int holder) {
    List<Integer> path = path(from, to);
    return path.get(path.size() - 1) == holder && path.indexOf(holder) == path.size() - 1;
  }

  boolean connected() {
    for (int from = 0; from < size(); from++) {
      for (int to = 0; to < size(); to++) {
        if (!reaches(from, host(to), to)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Runs the mesh, and gives the seconds for which a condition held. */
  double secondsOf(BooleanSupplier condition, int seconds) {
    int held = 0;
    for (int tick = 0; tick < 50 * seconds; tick++) {
      mesh.run(Duration.ofMillis(20));
      held += condition.getAsBoolean() ? 1 : 0;
    }
    return held / 50.0;
  }

  /** The Ethernet bytes that a node sends in a second, on average. */
  double idleTraffic(int seconds) {
    long before = sent();
    mesh.run(Duration.ofSeconds(seconds));
    return (double) (sent() - before) / seconds / size();
  }

  private long sent() {
    return mesh.nodes().stream().mapToLong(node -> node.radio("wlan0").controlBytes()).sum();
  }
}
