package weft.it.peers;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.lab.traffic.EchoSocket;

/**
 * A ping from each node to one across the ring, since AODV has routes only where there is traffic.
 * A pair is unreachable while five pings in a row are unanswered though a route could exist, and
 * loops while the nodes' tables lead in a circle in either direction.
 */
final class PingFlows implements Gauge {
  private static final Duration INTERVAL = Duration.ofMillis(100);
  private static final long SILENCE_NANOS = 5 * INTERVAL.toNanos();

  private final Trial trial;
  private final IntFunction<AodvNode> peers;
  private final List<Address> addresses;
  private final List<KernelRoutes> tables;
  private final List<Flow> flows = new ArrayList<>();

  private final class Flow {
    final int from;
    final int to;
    final @Nullable EchoSocket socket;
    long answeredAt = System.nanoTime() - SILENCE_NANOS;
    int replies;
    boolean circular;

    Flow(int from, int to) {
      this.from = from;
      this.to = to;
      socket = trial.runsWeft(from) ? new EchoSocket(trial.node(from).namespace(), false) : null;
      if (socket == null) {
        peers.apply(from).ping(addresses.get(to), INTERVAL);
      }
    }

    boolean silent() {
      int before = replies;
      if (socket == null) {
        replies = peers.apply(from).replies(addresses.get(to));
      } else {
        while (socket.receive(0).isPresent()) {
          replies++;
        }
        socket.send(addresses.get(to), 0);
      }
      answeredAt = replies > before ? System.nanoTime() : answeredAt;
      return System.nanoTime() - answeredAt >= SILENCE_NANOS;
    }
  }

  PingFlows(Trial trial, IntFunction<AodvNode> peers) {
    this.trial = trial;
    this.peers = peers;
    addresses = IntStream.range(0, Sequence.NODES).mapToObj(n -> trial.node(n).address()).toList();
    tables = trial.lab().nodes().stream().map(KernelRoutes::new).toList();
    int half = Sequence.NODES / 2;
    for (int from = 0; from < Sequence.NODES; from++) {
      // The second half would otherwise repeat the pairs of the first.
      flows.add(new Flow(from, (from + (from < half ? half : half - 1)) % Sequence.NODES));
    }
  }

  @Override
  public Reading read() {
    IntStream.range(0, Sequence.NODES)
        .filter(trial::runsWeft)
        .forEach(n -> tables.get(n).refresh());
    int looping = 0;
    int unreachable = 0;
    for (Flow flow : flows) {
      boolean silent = flow.silent();
      // The tables are not read at one instant, so a loop counts from its second sighting.
      boolean looped = flow.circular;
      flow.circular = loops(flow.from, flow.to) || loops(flow.to, flow.from);
      if (looped && flow.circular) {
        looping++;
      } else if (silent
          && trial.running(flow.from)
          && trial.component(flow.from).contains(flow.to)) {
        unreachable++;
      }
    }
    return new Reading(looping, unreachable);
  }

  private boolean loops(int from, int to) {
    Address target = addresses.get(to);
    int at = from;
    for (int hops = 0; hops < Sequence.NODES; hops++) {
      Optional<Address> hop =
          trial.runsWeft(at) ? tables.get(at).nextHop(target) : peers.apply(at).nextHop(target);
      int next = hop.map(addresses::indexOf).orElse(-1);
      if (next < 0 || next == to || !trial.linked(at, next)) {
        return false;
      }
      at = next;
    }
    return true;
  }

  @Override
  public void close() {
    tables.forEach(KernelRoutes::close);
    for (Flow flow : flows) {
      if (flow.socket != null) {
        flow.socket.close();
      }
    }
  }
}
