package weft.libra;

import java.util.Arrays;

/**
 * Finds the wired ports on which no cheapest path both enters and leaves, because the neighbours
 * there reach each other directly. The only gain of such a turn is that a trip down the cable and
 * back hides a relay's CSC at almost no cost, so the virtual network charges for it.
 */
final class Hairpins {
  /** A port found here needs tables of its own, which a hub with many tunnels is spared. */
  private static final int MAX_WIRES = 8;

  private static final long NO_ARC = Long.MAX_VALUE;

  private Hairpins() {}

  /** For each port, whether turning round on it is needless. */
  static boolean[] needless(Mic mic) {
    Ports ports = mic.ports();
    boolean[] needless = new boolean[ports.count()];
    long[] scratch = new long[ports.count()];
    Arrays.fill(scratch, NO_ARC);
    for (int node = 0; node < ports.nodeCount(); node++) {
      int firstWire = ports.first(node) + ports.radioCount(node);
      if (ports.end(node) - firstWire <= MAX_WIRES) {
        for (int port = firstWire; port < ports.end(node); port++) {
          needless[port] = leadsToRadios(ports, port) && bypassed(mic, port, scratch);
        }
      }
    }
    return needless;
  }

  private static boolean leadsToRadios(Ports ports, int port) {
    for (int arc = ports.firstArc(port); arc < ports.firstArc(port + 1); arc++) {
      if (ports.radioCount(ports.node(ports.target(arc))) > 0) {
        return true;
      }
    }
    return false;
  }

  private static boolean bypassed(Mic mic, int port, long[] direct) {
    Ports ports = mic.ports();
    boolean bypassed = true;
    for (int back = ports.firstArc(port); bypassed && back < ports.firstArc(port + 1); back++) {
      int sender = ports.target(back);
      for (int arc = ports.firstArc(sender); arc < ports.firstArc(sender + 1); arc++) {
        direct[ports.target(arc)] = mic.weight(arc);
      }
      bypassed = !ports.wireless(sender);
      for (int on = ports.firstArc(port); on < ports.firstArc(port + 1); on++) {
        int receiver = ports.target(on);
        bypassed &=
            ports.node(receiver) == ports.node(sender)
                || direct[receiver] - mic.weight(on) <= direct[port];
      }
      for (int arc = ports.firstArc(sender); arc < ports.firstArc(sender + 1); arc++) {
        direct[ports.target(arc)] = NO_ARC;
      }
    }
    return bypassed;
  }
}
