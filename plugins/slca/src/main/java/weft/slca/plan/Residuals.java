package weft.slca.plan;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.graph.ShortestPaths;
import weft.core.net.LinkMetrics;
import weft.slca.bulletin.Exit;

/** What is left of each arc after the reservations and the load entered so far. */
public final class Residuals {
  private static final long FLOOR_BPS = 64_000;

  private final int maxLoadPercent;
  private final IdentityHashMap<Arc, Account> accounts = new IdentityHashMap<>();

  private static final class Account {
    final Arc arc;
    Account back = this;
    long reservedBps;
    long loadBps;
    long cost;
    long freeBps;

    Account(Arc arc) {
      this.arc = arc;
    }
  }

  Residuals(Graph graph, Policy policy) {
    maxLoadPercent = policy.maxLoadPercent();
    graph.arcs().forEach(arc -> accounts.put(arc, new Account(arc)));
    for (Account account : accounts.values()) {
      Arc arc = account.arc;
      Exit back = new Exit(graph.vertex(arc.from()).id(), arc.toRadio().id(), arc.fromRadio().id());
      account.back = account(Objects.requireNonNullElse(back.arc(graph, arc.to()), arc));
      settle(account);
    }
  }

  /** Equation 3, in nanoseconds: ETX × size / (residual − reserved). */
  public long cost(Arc arc) {
    return account(arc).cost;
  }

  /** The cost of an arc and of the way back, which a reservation uses alike, if both have room. */
  long roundTripCost(Arc arc, long neededBps) {
    Account account = account(arc);
    boolean room = account.freeBps >= neededBps && account.back.freeBps >= neededBps;
    return room ? account.cost + account.back.cost : ShortestPaths.UNUSABLE;
  }

  /** What can still be reserved in both directions of an arc's link. */
  public long freeBps(Arc arc) {
    Account account = account(arc);
    return Math.min(account.freeBps, account.back.freeBps);
  }

  public long reservedBps(Arc arc) {
    return account(arc).reservedBps;
  }

  /** The load that counts against an arc. */
  public long loadBps(Arc arc) {
    Account account = account(arc);
    return countedLoadBps(account, arc.balanced().effectiveRateBps() - account.reservedBps);
  }

  /** The other direction of an arc's link. */
  public Arc back(Arc arc) {
    return account(arc).back.arc;
  }

  void reserve(Grant grant) {
    for (Arc arc : grant.path()) {
      for (Account account : List.of(account(arc), account(arc).back)) {
        account.reservedBps += grant.reservation().rateBps();
        settle(account);
      }
    }
  }

  void load(Arc arc, long bitsPerSecond) {
    Account account = account(arc);
    account.loadBps += bitsPerSecond;
    settle(account);
  }

  private void settle(Account account) {
    LinkMetrics metrics = account.arc.balanced();
    long capacity = metrics.effectiveRateBps();
    long unreserved = capacity - account.reservedBps;
    long floor = Math.min(FLOOR_BPS, capacity / 16);
    account.cost =
        metrics.ettNanosAt(Math.max(floor, unreserved - countedLoadBps(account, unreserved)));
    // Every packet takes ETX transmissions, so a lossy link carries less than its rate.
    account.freeBps =
        Math.max(0, capacity * LinkMetrics.ETX_ONE / metrics.etx() - account.reservedBps);
  }

  /** TCP fills any link, yet yields a share to a newcomer; so load never counts for all of it. */
  private long countedLoadBps(Account account, long unreservedBps) {
    return Math.min(account.loadBps, Math.max(0, unreservedBps) * maxLoadPercent / 100);
  }

  private Account account(Arc arc) {
    return Objects.requireNonNull(accounts.get(arc), "an arc of another graph");
  }
}
