package weft.it.base;

import java.util.List;
import weft.lab.air.Tap;
import weft.lab.mesh.Machine;
import weft.lab.system.Namespace;
import weft.lab.system.Wait;

/** A point-to-point device on each of two machines, joined as by a VPN. */
final class Cord implements AutoCloseable {
  private final List<Tap> ends;
  private final List<Thread> pumps;
  private volatile boolean closed;

  Cord(Machine one, Machine other, String device) {
    ends =
        List.of(
            Tap.pointToPoint(one.namespace(), device), Tap.pointToPoint(other.namespace(), device));
    pumps = List.of(pump(ends.get(0), ends.get(1)), pump(ends.get(1), ends.get(0)));
  }

  private Thread pump(Tap from, Tap to) {
    return Namespace.background(
        "cord",
        () -> {
          while (!closed) {
            from.read(50_000_000).ifPresent(to::write);
          }
        });
  }

  @Override
  public void close() {
    closed = true;
    pumps.forEach(Wait::join);
    ends.forEach(Tap::close);
  }
}
