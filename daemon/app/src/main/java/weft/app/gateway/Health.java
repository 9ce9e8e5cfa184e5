package weft.app.gateway;

/** Whether an uplink works, judged by rounds of pings and not by a clock, which may stall. */
final class Health {
  /** What is known. */
  enum State {
    UNKNOWN,
    UP,
    DOWN
  }

  private State state;
  private boolean answeredThisRound = true;
  private int missedInARow;
  private int answeredInARow;

  Health(State state) {
    this.state = state;
  }

  State state() {
    return state;
  }

  /** Closes one round and opens the next. */
  void nextRound(int missesToFail) {
    if (!answeredThisRound) {
      answeredInARow = 0;
      missedInARow = Math.min(missedInARow + 1, missesToFail);
      if (missedInARow == missesToFail) {
        state = State.DOWN;
      }
    }
    answeredThisRound = false;
  }

  void answered(int answersToRecover) {
    if (!answeredThisRound) {
      answeredThisRound = true;
      missedInARow = 0;
      answeredInARow = Math.min(answeredInARow + 1, answersToRecover);
      if (state == State.UNKNOWN || answeredInARow == answersToRecover) {
        state = State.UP;
      }
    }
  }
}
