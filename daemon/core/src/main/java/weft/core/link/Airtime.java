package weft.core.link;

import java.util.EnumMap;
import java.util.Map;
import weft.core.time.Nanos;

/**
 * One interface's budget for the air that link sensing takes.
 *
 * <p>Every neighbour is taken to send as much on the same channel, so a packet is charged once for
 * each. Each use earns a share of the air and may run ahead of it. A higher priority may run
 * further ahead, so it still sends when a lower one on the same account has to wait.
 */
final class Airtime {
  /** 802.11a's DIFS, SIFS and two preambles. */
  private static final long PER_FRAME = 100 * Nanos.MICROSECOND;

  /** The MAC header and the acknowledgement. */
  private static final int MAC_BYTES = 50;

  /** Even a burst leaves the air free five sixths of the time, so that most trains travel alone. */
  private static final int BURST_SPACING = 6;

  private final Map<Account, Long> repaidAt = new EnumMap<>(Account.class);
  private int senders = 1;

  /** The shares of the channel, for all neighbours together. */
  private enum Account {
    /** Lets a node with four neighbours probe one of them every 50 ms at 6 Mbit/s. */
    ECHOES(0.05),
    /** Hellos are charged at 1 Mbit/s, the slowest basic rate, so they mostly take less. */
    HELLOS(0.005),
    TRAINS(0.01),
    /** Every radio with a driver spends this, though nearly all drivers are right. */
    CHECKS(0.001),
    /** Echoes on links that carry nothing. */
    UPKEEP(0.005);

    final double share;

    Account(double share) {
      this.share = share;
    }
  }

  /** What is sent, with the milliseconds of air by which it may run ahead. */
  enum Priority {
    /** Echoes after a missed answer: enough for a few verdicts at once. */
    VERDICT(Account.ECHOES, 400),
    /** Any other echo on a link in use. */
    WATCH(Account.ECHOES, 100),
    /** A new link's first echoes, and those that ask whether a lost one is back. */
    FIRST(Account.ECHOES, 50),
    /** As VERDICT and WATCH, on a link that its failures keep out of use. */
    DAMPED_VERDICT(Account.UPKEEP, 150),
    DAMPED(Account.UPKEEP, 50),
    /** Echoes that only keep a delay up to date. */
    SAMPLE(Account.UPKEEP, 25),
    /** A hello with news of links or relays. */
    NEWS(Account.HELLOS, 400),
    /** A hello ahead of the steady interval: enough for a new link's first loss figure. */
    HASTE(Account.HELLOS, 250),
    /** A sixth of the air for the first twenty seconds, in which six nodes measure all links. */
    TRAIN(Account.TRAINS, 3300),
    /** A train that only checks a driver's rate: enough for a few samples at the start. */
    CHECK(Account.CHECKS, 150);

    private final Account account;
    private final long credit;

    Priority(Account account, int millis) {
      this.account = account;
      this.credit = (long) (millis * Nanos.MILLISECOND / account.share);
    }
  }

  /** How long some frames keep the channel. */
  static long of(int frames, long bytesEach, long bitsPerSecond) {
    return frames
        * (PER_FRAME + Byte.SIZE * (bytesEach + MAC_BYTES) * Nanos.SECOND / bitsPerSecond);
  }

  void setNeighbors(int count) {
    senders = count + 1;
  }

  int neighbors() {
    return senders - 1;
  }

  long availableAt(Priority priority) {
    return repaidAt.getOrDefault(priority.account, Nanos.LONG_AGO) - priority.credit;
  }

  /** What has to be sent in spite of the budget runs up no debt beyond the credit. */
  void spend(Priority priority, long airtime, long now) {
    long debt = Math.max(0, priority.credit + Math.min(0, availableAt(priority) - now));
    long cost = (long) (senders * airtime / priority.account.share);
    repaidAt.merge(priority.account, now + debt + cost, Math::max);
  }

  /** The pause after sending for so long that lets every neighbour do the same. */
  long spacing(long airtime) {
    return airtime * BURST_SPACING * senders;
  }
}
