package weft.lab.sim.fault;

import weft.core.settings.Values;

/** Something that should not be so once the faults have ended. */
record Finding(Check check, String text) {
  /** The kinds of failure. */
  enum Check {
    /** A packet does not arrive where the links would let it. */
    UNREACHABLE,
    LOOP,
    /** A node has more or fewer links up than work. */
    LINKS,
    /** A route, rule, table, group, edit or meter is there for something that is gone. */
    FORWARDING,
    RESERVATIONS,
    /** A table inside a router is larger than in a fresh mesh. */
    MEMORY,
    /** Something is left of a node that has said goodbye. */
    STOP,
    /** Packets or route changes follow each other without end. */
    STORM,
    EXCEPTION
  }

  @Override
  public String toString() {
    return Values.word(check) + ": " + text;
  }
}
