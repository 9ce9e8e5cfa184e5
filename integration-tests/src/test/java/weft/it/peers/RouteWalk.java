package weft.it.peers;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import weft.core.net.Address;

/**
 * Follows the kernels' tables from every running node to every other and to the shared prefix. A
 * loop always counts; a dead end counts if the links that pass frames would allow a route.
 */
final class RouteWalk implements Gauge {
  private enum Fate {
    DELIVERED,
    LOOP,
    DEAD_END
  }

  private final Trial trial;
  private final List<Address> addresses;
  private final List<KernelRoutes> tables;

  RouteWalk(Trial trial) {
    this.trial = trial;
    addresses = IntStream.range(0, Sequence.NODES).mapToObj(n -> trial.node(n).address()).toList();
    tables = trial.lab().nodes().stream().map(KernelRoutes::new).toList();
  }

  @Override
  public Reading read() {
    tables.forEach(KernelRoutes::refresh);
    List<Fate> fates = new ArrayList<>();
    for (int from = 0; from < Sequence.NODES; from++) {
      if (trial.running(from)) {
        List<Integer> component = trial.component(from);
        for (Address to : addresses) {
          walk(from, to, node -> addresses.get(node).equals(to), component, fates);
        }
        walk(from, Trial.PREFIX.network(), trial::gateway, component, fates);
      }
    }
    return new Reading(
        Collections.frequency(fates, Fate.LOOP), Collections.frequency(fates, Fate.DEAD_END));
  }

  private void walk(
      int from, Address to, IntPredicate holder, List<Integer> component, List<Fate> fates) {
    Fate fate = fate(from, to, holder);
    if (fate == Fate.LOOP || component.stream().anyMatch(holder::test)) {
      fates.add(fate);
    }
  }

  private Fate fate(int from, Address to, IntPredicate holder) {
    int at = from;
    for (int hops = 0; hops < Sequence.NODES; hops++) {
      if (holder.test(at)) {
        return Fate.DELIVERED;
      }
      int next = tables.get(at).nextHop(to).map(addresses::indexOf).orElse(-1);
      if (next < 0 || !trial.linked(at, next)) {
        return Fate.DEAD_END;
      }
      at = next;
    }
    return Fate.LOOP;
  }

  @Override
  public void close() {
    tables.forEach(KernelRoutes::close);
  }
}
