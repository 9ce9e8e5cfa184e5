package weft.libra;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import weft.core.graph.Destination;
import weft.core.graph.MinHeap;

/**
 * Dijkstra's tree on the virtual network, from one state of one node.
 *
 * <p>A cheapest walk may leave a real node and come back to it, to dodge its CSC. So a node
 * forwards by the arc on which its walk leaves it for the <i>last</i> time. The next node's own
 * walk is the rest of that walk, which no longer holds the nodes already passed, so none is visited
 * twice.
 *
 * <p>That needs all nodes to break ties alike. Of equal walks, the one wins whose states, read from
 * the destination backwards, have the lower numbers; this does not depend on where a walk starts.
 */
final class Walks {
  /** In place of a state or an arc, where there is no way. */
  static final int NONE = -1;

  private final VirtualNetwork network;
  private final Ports ports;
  private final int self;
  private final int start;
  private final int avoidedArc;
  private final MinHeap heap = new MinHeap();
  private final long[] cost;
  private final long[] egressCost;
  private final long[] leastLeaving;
  private final int[] parent;
  private final int[] lastArc;
  private final int[] exit;
  private final int[] arrival;
  private final int[] visitedIn;
  private int checks;

  /** Searches from a state of node {@code self}, without one arc unless that is NONE. */
  Walks(VirtualNetwork network, int self, int start, int avoidedArc) {
    this.network = network;
    this.self = self;
    this.start = start;
    this.avoidedArc = avoidedArc;
    ports = network.mic().ports();
    int states = network.origin() + 1;
    cost = unreached(states);
    egressCost = unreached(states);
    leastLeaving = unreached(ports.count());
    parent = new int[states];
    lastArc = new int[states];
    exit = new int[states];
    visitedIn = new int[ports.nodeCount()];
    arrival = new int[ports.nodeCount()];
    Arrays.fill(arrival, NONE);

    cost[start] = 0;
    expand(start);
    while (!heap.isEmpty()) {
      long reached = heap.leastCost();
      int state = heap.poll();
      if (reached == cost[state]) {
        exit[state] = node(parent[state]) == self ? lastArc[state] : exit[parent[state]];
        if (arrival[node(state)] == NONE) {
          arrival[node(state)] = state;
        }
        expand(state);
      }
    }
  }

  private static long[] unreached(int size) {
    long[] costs = new long[size];
    Arrays.fill(costs, Long.MAX_VALUE);
    return costs;
  }

  /** Takes every turn from a state, but for those that a cheaper turn beats on any way onward. */
  private void expand(int state) {
    int node = node(state);
    int in = network.port(state);
    int before = network.before(state);
    for (int out = ports.first(node); out < ports.end(node); out++) {
      long turned = cost[state] + network.turn(before, in, out);
      int egress = network.egress(in, out);
      if (turned - network.historyWorth() <= leastLeaving[out]
          && (egress < 0 || turned <= egressCost[egress])) {
        long weight = network.mic().turnTaking(in, out);
        long atMost = turned + network.mic().mostSurcharge(weight, out);
        leastLeaving[out] = Math.min(leastLeaving[out], atMost);
        if (egress >= 0) {
          egressCost[egress] = Math.min(egressCost[egress], atMost);
        }
        relax(state, turned, weight, ports.firstArc(out), network.successors(in, out));
      }
    }
  }

  private void relax(int state, long turned, long weight, int firstArc, int[] successors) {
    Mic mic = network.mic();
    for (int i = 0; i < successors.length; i++) {
      int arc = firstArc + i;
      int next = successors[i];
      long total = turned + mic.surcharge(weight, arc) + mic.weight(arc);
      boolean cheaper = total < cost[next];
      if ((cheaper || (total == cost[next] && state < parent[next])) && arc != avoidedArc) {
        cost[next] = total;
        parent[next] = state;
        lastArc[next] = arc;
        if (cheaper) {
          heap.add(next, total);
        }
      }
    }
  }

  private int node(int state) {
    return state == start ? self : ports.node(network.port(state));
  }

  /** The state in which the cheapest walk to any of a destination's announcers ends, or NONE. */
  int end(Destination destination) {
    int best = NONE;
    for (int node : destination.nodes()) {
      int state = arrival[node];
      if (state != NONE && (best == NONE || cost[state] < cost[best])) {
        best = state;
      }
    }
    return best;
  }

  /** The arc to forward by. */
  int exit(int end) {
    return exit[end];
  }

  /** Whether a walk is at some node more than once. */
  boolean revisits(int end) {
    visitedIn[self] = ++checks;
    for (int state = end; state != start; state = parent[state]) {
      if (visitedIn[node(state)] == checks) {
        return true;
      }
      visitedIn[node(state)] = checks;
    }
    return false;
  }

  /** The arcs that a packet takes when each node on its way leaves out its cycle. */
  List<Integer> path(int end) {
    int[] lastExit = new int[ports.nodeCount()];
    Arrays.fill(lastExit, NONE);
    for (int state = end; state != start; state = parent[state]) {
      if (lastExit[node(parent[state])] == NONE) {
        lastExit[node(parent[state])] = lastArc[state];
      }
    }
    Deque<Integer> path = new ArrayDeque<>();
    for (int node = self; node != node(end); node = ports.arc(path.getLast()).to()) {
      path.add(lastExit[node]);
    }
    return List.copyOf(path);
  }
}
