package weft.linux;

import java.util.Set;

/** Which of the host's routes the listener hears of. An equal one causes no new reading. */
public interface RouteSelection {
  /** Among {@link #tables}, stands for all. */
  int ANY_TABLE = 0;

  RouteSelection NONE =
      new RouteSelection() {
        @Override
        public Set<Integer> tables() {
          return Set.of();
        }

        @Override
        public boolean matches(HostRoute route) {
          return false;
        }
      };

  /** The tables in which routes can match. No others are read. */
  Set<Integer> tables();

  /** Called on the kernel's thread. */
  boolean matches(HostRoute route);
}
