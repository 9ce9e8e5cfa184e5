package weft.libra;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The virtual network of sections V to VII, never built edge by edge. A <i>state</i> is an ingress
 * virtual node: a port and, in the two-hop form, a <i>history</i>. History k says that the hop
 * before the last was on the channel of the node's kth radio, and 0 that it was on none of them.
 */
final class VirtualNetwork {
  private final Mic mic;
  private final Ports ports;
  private final int remembered;
  private final boolean[] needlessHairpin;
  private final long hairpinCost;
  private final int[] firstState;
  private final int[] portOfState;
  private final int[] @Nullable [] successors;

  /**
   * {@code remembered} is how many of a node's radios a history can name; 0 in the one-hop form.
   */
  VirtualNetwork(Mic mic, int remembered) {
    this.mic = mic;
    this.remembered = remembered;
    ports = mic.ports();
    needlessHairpin = Hairpins.needless(mic);
    hairpinCost = mic.mostDodged(twoHop());
    firstState = new int[ports.count() + 1];
    for (int port = 0; port < ports.count(); port++) {
      firstState[port + 1] = firstState[port] + historyCount(port);
    }
    portOfState = new int[origin() + 1];
    for (int port = 0; port < ports.count(); port++) {
      Arrays.fill(portOfState, firstState[port], firstState[port + 1], port);
    }
    portOfState[origin()] = Mic.NO_PORT;
    successors = new int[origin()][];
  }

  Mic mic() {
    return mic;
  }

  boolean twoHop() {
    return remembered > 0;
  }

  /** The highest state, X+: a packet that starts at whichever node searches. */
  int origin() {
    return firstState[ports.count()];
  }

  int state(int port, int history) {
    return firstState[port] + history;
  }

  /** The port of a state; {@link Mic#NO_PORT} for the origin. */
  int port(int state) {
    return portOfState[state];
  }

  /** A wire has one: what came before it does not matter after it. */
  int historyCount(int port) {
    return ports.wireless(port) ? 1 + Math.min(remembered, ports.radioCount(ports.node(port))) : 1;
  }

  /** Whether packets that arrive on a port need other routes than those that start here. */
  boolean differsFromOrigin(int port) {
    return ports.wireless(port) || needlessHairpin[port];
  }

  /** The port that a state's history names, or {@link Mic#NO_PORT}. */
  int before(int state) {
    int port = portOfState[state];
    return port == Mic.NO_PORT || state == firstState[port]
        ? Mic.NO_PORT
        : ports.first(ports.node(port)) + state - firstState[port] - 1;
  }

  /** The weight from an ingress to an egress virtual node. */
  long turn(int before, int in, int out) {
    return in == out && needlessHairpin[in] ? hairpinCost : mic.csc(before, in, out);
  }

  /**
   * A number up to {@link #origin} that is equal for turns after which every arc leads to the same
   * state, as they do from one egress virtual node; -1 if this turn has none.
   */
  int egress(int in, int out) {
    if (!twoHop() || in == Mic.NO_PORT || !ports.wireless(in)) {
      return firstState[out];
    }
    int history = 1 + in - ports.first(ports.node(in));
    return history < firstState[out + 1] - firstState[out] ? firstState[out] + history : -1;
  }

  /** The most that one history can save over another. */
  long historyWorth() {
    return twoHop() ? mic.w3() : 0;
  }

  /** The state in which an arc delivers a packet that had come in on a port. */
  int successor(int in, int arc) {
    return firstState[ports.target(arc)] + history(in, arc);
  }

  /** Those of all arcs that leave a port, in their order. */
  int[] successors(int in, int out) {
    int egress = egress(in, out);
    int[] states = egress < 0 ? null : successors[egress];
    if (states == null) {
      states = new int[ports.firstArc(out + 1) - ports.firstArc(out)];
      for (int i = 0; i < states.length; i++) {
        states[i] = successor(in, ports.firstArc(out) + i);
      }
      if (egress >= 0) {
        successors[egress] = states;
      }
    }
    return states;
  }

  /** The history with which an arc delivers a packet that had come in on a port. */
  int history(int in, int arc) {
    return twoHop() && in != Mic.NO_PORT ? closestRadio(mic.bands().of(in), ports.target(arc)) : 0;
  }

  private int closestRadio(Band band, int arrival) {
    int first = ports.first(ports.node(arrival));
    int closest = 0;
    long most = 0;
    for (int history = 1; history < firstState[arrival + 1] - firstState[arrival]; history++) {
      long shared = band.shared(mic.bands().of(first + history - 1));
      if (shared > most) {
        most = shared;
        closest = history;
      }
    }
    return closest;
  }
}
