package weft.core.link;

import weft.core.time.Nanos;

/**
 * Whether unicasts pass over a link, and when to probe it next.
 *
 * <pre>
 * ALIVE --probe--> SUSPECT --timeout--> LOST --hello--> HEARD --timeout--> BROADCAST_ONLY
 * </pre>
 *
 * <p>An answer leads from any state to ALIVE, and data from the neighbour does from SUSPECT.
 * Overdue hellos lead from ALIVE to SUSPECT, and from BROADCAST_ONLY to LOST. Only time spent
 * probing counts towards a timeout, so a stall of this process takes no link down.
 */
final class Liveness {
  /** The slow timeout. A probe leaves after two seconds, so a shorter pause is no failure. */
  static final long PATIENCE = 2250 * Nanos.MILLISECOND;

  /** However the timers are set, fewer losses in a row than this are too likely on a radio. */
  private static final int LEAST_PROBES = 8;

  /** The pause is this part of the silence so far, so a long one costs few more probes. */
  private static final int BACKOFF = 16;

  /** A frame to a dead neighbour takes all its retries, so a lost link is asked seldom. */
  private static final long LOST_PAUSE = 250 * Nanos.MILLISECOND;

  enum State {
    ALIVE,
    /** A probe is unanswered. */
    SUSPECT,
    LOST,
    /** It is lost, but a hello has come. */
    HEARD,
    /** Hellos pass and probes do not, so it serves as a last resort. */
    BROADCAST_ONLY
  }

  private State state = State.ALIVE;
  private long enteredAt = Nanos.LONG_AGO;
  private long nextAt;
  private long waited;
  private int probes;

  State state() {
    return state;
  }

  boolean lost() {
    return state == State.LOST || state == State.HEARD;
  }

  /** When the next probe is due, if a link that is alive may be silent for so long. */
  long dueAt(long silence) {
    if (state != State.ALIVE) {
      return nextAt;
    }
    return silence == Nanos.NEVER ? Nanos.NEVER : enteredAt + silence;
  }

  /** How long it has been in this state, but for stalls. */
  long waited(long now) {
    return Math.min(waited, now - enteredAt);
  }

  /** A probe has left. The next follows no sooner than after {@code pause}. */
  void probed(long pause, long now) {
    if (state == State.ALIVE) {
      enter(State.SUSPECT, now);
    }
    long least =
        switch (state) {
          case LOST -> LOST_PAUSE;
          case BROADCAST_ONLY -> PATIENCE;
          default -> pause;
        };
    long next = Math.max(least, Math.min(PATIENCE, waited / BACKOFF));
    probes++;
    waited += next;
    nextAt = now + next;
  }

  /** Tells whether the probes have now gone unanswered for too long. */
  boolean expire(long timeout, long now) {
    boolean expired =
        now >= nextAt
            && probes >= LEAST_PROBES
            && ((state == State.SUSPECT && waited >= timeout)
                || (state == State.HEARD && waited >= Math.max(timeout, PATIENCE)));
    if (expired) {
      enter(state == State.SUSPECT ? State.LOST : State.BROADCAST_ONLY, now);
    }
    return expired;
  }

  /** A probe is answered, or what went unanswered has an excuse. */
  void answered(long now) {
    enter(State.ALIVE, now);
  }

  void dataArrived(long now) {
    if (state == State.ALIVE || state == State.SUSPECT) {
      enter(State.ALIVE, now);
    }
  }

  void helloArrived(long now) {
    if (state == State.LOST) {
      enter(State.HEARD, now);
    }
  }

  void hellosOverdue(long now) {
    if (state == State.ALIVE || state == State.BROADCAST_ONLY) {
      enter(state == State.ALIVE ? State.SUSPECT : State.LOST, now);
    }
  }

  private void enter(State next, long now) {
    state = next;
    enteredAt = now;
    nextAt = now;
    waited = 0;
    probes = 0;
  }
}
