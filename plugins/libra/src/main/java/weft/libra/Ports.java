package weft.libra;

import java.util.ArrayList;
import java.util.List;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.net.LinkType;
import weft.core.net.Radio;

/**
 * The mesh interfaces of a graph, numbered node by node with each node's radios first, and its
 * arcs, numbered by the port that they leave. The searches run on these numbers alone.
 */
final class Ports {
  private final List<Radio> radios = new ArrayList<>();
  private final int[] firstPort;
  private final int[] radioCount;
  private final int[] node;
  private final int[] id;
  private final int[] firstArc;
  private final Arc[] arcs;
  private final int[] source;
  private final int[] target;

  Ports(Graph graph) {
    firstPort = new int[graph.size() + 1];
    radioCount = new int[graph.size()];
    int arcCount = 0;
    for (int n = 0; n < graph.size(); n++) {
      for (Radio radio : graph.vertex(n).radios()) {
        boolean wireless = radio.type() == LinkType.WIRELESS;
        radios.add(wireless ? firstPort[n] + radioCount[n]++ : radios.size(), radio);
      }
      firstPort[n + 1] = radios.size();
      arcCount += graph.from(n).size();
    }
    node = new int[radios.size()];
    id = new int[radios.size()];
    for (int n = 0; n < graph.size(); n++) {
      for (int port = first(n); port < end(n); port++) {
        node[port] = n;
        id[port] = radios.get(port).id();
      }
    }
    firstArc = new int[radios.size() + 1];
    arcs = new Arc[arcCount];
    source = new int[arcCount];
    target = new int[arcCount];
    for (int port = 0; port < count(); port++) {
      numberArcs(port, graph.from(node[port]));
    }
  }

  private void numberArcs(int port, List<Arc> ofNode) {
    int next = firstArc[port];
    for (Arc arc : ofNode) {
      int to = arc.fromRadio().id() == id[port] ? find(arc.to(), arc.toRadio().id()) : -1;
      if (to >= 0 && find(arc.from(), id[port]) == port) {
        arcs[next] = arc;
        source[next] = port;
        target[next++] = to;
      }
    }
    firstArc[port + 1] = next;
  }

  /** The port of a node's interface, or -1. */
  int find(int ofNode, int radioId) {
    for (int port = first(ofNode); port < end(ofNode); port++) {
      if (id[port] == radioId) {
        return port;
      }
    }
    return -1;
  }

  int nodeCount() {
    return radioCount.length;
  }

  int count() {
    return node.length;
  }

  int first(int ofNode) {
    return firstPort[ofNode];
  }

  int end(int ofNode) {
    return firstPort[ofNode + 1];
  }

  /** How many of a node's ports are wireless. */
  int radioCount(int ofNode) {
    return radioCount[ofNode];
  }

  int node(int port) {
    return node[port];
  }

  Radio radio(int port) {
    return radios.get(port);
  }

  boolean wireless(int port) {
    return port - firstPort[node[port]] < radioCount[node[port]];
  }

  int arcCount() {
    return firstArc[count()];
  }

  /** A port's arcs run from its first to that of the next port. */
  int firstArc(int port) {
    return firstArc[port];
  }

  Arc arc(int arc) {
    return arcs[arc];
  }

  /** The port that an arc leaves. */
  int source(int arc) {
    return source[arc];
  }

  /** The port that an arc reaches. */
  int target(int arc) {
    return target[arc];
  }

  /** Whether an arc joins two radios. */
  boolean onAir(int arc) {
    return wireless(source[arc]) && wireless(target[arc]);
  }
}
