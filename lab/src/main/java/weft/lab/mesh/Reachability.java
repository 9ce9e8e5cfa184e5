package weft.lab.mesh;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import weft.core.net.Address;
import weft.core.report.Refusal;
import weft.core.settings.Values;
import weft.lab.system.Wait;
import weft.lab.traffic.EchoSocket;

/** Pings many targets from many machines at once, until each has answered each. */
final class Reachability {
  private static final Duration ROUND = Duration.ofMillis(20);
  private static final int PINGS_PER_ROUND = 256;

  private record Asker(Machine machine, EchoSocket socket, BitSet unanswered) {}

  private Reachability() {}

  /** Returns how long that took. The targets are of one address family. */
  static Duration await(List<? extends Machine> machines, List<Address> targets, Duration limit) {
    long start = System.nanoTime();
    List<Asker> askers = new ArrayList<>();
    try {
      for (Machine machine : machines) {
        BitSet all = new BitSet();
        all.set(0, targets.size());
        askers.add(
            new Asker(machine, new EchoSocket(machine.namespace(), targets.get(0).v6()), all));
      }
      while (!round(askers, targets)) {
        if (System.nanoTime() - start > limit.toNanos()) {
          throw giveUp(askers, targets, limit);
        }
      }
      return Duration.ofNanos(System.nanoTime() - start);
    } finally {
      askers.forEach(asker -> asker.socket().close());
    }
  }

  private static boolean round(List<Asker> askers, List<Address> targets) {
    int sent = 0;
    for (Asker asker : askers) {
      asker.machine().lab.checkDaemons();
      asker.unanswered().stream().forEach(i -> asker.socket().send(targets.get(i), i));
      sent += asker.unanswered().cardinality();
    }
    Wait.pause(ROUND.multipliedBy(1 + sent / PINGS_PER_ROUND));
    for (Asker asker : askers) {
      OptionalInt reply = asker.socket().receive(0);
      while (reply.isPresent()) {
        asker.unanswered().clear(reply.getAsInt());
        reply = asker.socket().receive(0);
      }
    }
    return askers.stream().allMatch(asker -> asker.unanswered().isEmpty());
  }

  private static Refusal giveUp(List<Asker> askers, List<Address> targets, Duration limit) {
    List<String> pairs = new ArrayList<>();
    for (Asker asker : askers) {
      Machine from = asker.machine();
      asker.unanswered().stream()
          .forEach(i -> pairs.add(from + " to " + from.lab.nameOf(targets.get(i))));
    }
    return Refusal.failed(
        "after %s, no ping is answered from %s%s"
            .formatted(
                Values.format(limit),
                String.join(", ", pairs.subList(0, Math.min(8, pairs.size()))),
                pairs.size() > 8 ? " and " + (pairs.size() - 8) + " more" : ""));
  }
}
