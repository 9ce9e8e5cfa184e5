package weft.libra;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of this node's tables and the packets that it is for.
 *
 * @param ingress the interface; null for packets that start here or enter the mesh here
 * @param history in the two-hop form, the position of the packets' stamp in the list of stamps
 */
record Slot(String name, VirtualNetwork network, int state, @Nullable String ingress, int history) {

  /**
   * The tables of one form, that for the origin first.
   *
   * @param names this node's interfaces by port
   */
  static List<Slot> all(VirtualNetwork network, Map<Integer, String> names) {
    String letter = network.twoHop() ? "T2" : "T";
    List<Slot> slots = new ArrayList<>();
    slots.add(new Slot(letter + "+", network, network.origin(), null, 0));
    names.forEach(
        (port, name) -> {
          int histories = network.differsFromOrigin(port) ? network.historyCount(port) : 0;
          for (int history = 0; history < histories; history++) {
            int state = network.state(port, history);
            String before = history == 0 ? "-" : names.get(network.before(state));
            if (before != null) {
              String key = network.twoHop() ? before + "," + name : name;
              slots.add(new Slot(letter + "(" + key + ")", network, state, name, history));
            }
          }
        });
    return slots;
  }

  /** The port that its packets came in on, or {@link Mic#NO_PORT}. */
  int port() {
    return network.port(state);
  }
}
