package weft.lab.traffic;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import weft.core.net.Address;
import weft.lab.system.LibC;
import weft.lab.system.Namespace;
import weft.lab.system.Wait;

/** Pings at a steady rate, whether or not they are answered, until it is stopped. */
public final class PingStream implements AutoCloseable {
  private static final long LAST_REPLY_NANOS = 1_000_000_000;
  private static final long TURN_NANOS = 20_000_000;

  private final EchoSocket socket;
  private final Address target;
  private final long intervalNanos;
  private final Thread thread;
  private final List<Long> sentNanos = new ArrayList<>();
  private final SortedMap<Integer, Long> repliedNanos = new TreeMap<>();
  private volatile boolean stopping;

  public PingStream(Namespace from, Address target, int perSecond) {
    this.socket = new EchoSocket(from, target.v6());
    this.target = target;
    this.intervalNanos = 1_000_000_000L / perSecond;
    this.thread = Namespace.background("ping", this::run);
  }

  private void run() {
    LibC.hurryThisThread();
    try (socket) {
      long dueNanos = System.nanoTime();
      while (!stopping) {
        long waitNanos = dueNanos - System.nanoTime();
        if (waitNanos > 0) {
          socket.receive(Math.min(waitNanos, TURN_NANOS)).ifPresent(this::replied);
        } else {
          socket.send(target, nextToken());
          dueNanos = Math.max(dueNanos + intervalNanos, System.nanoTime() + intervalNanos / 2);
        }
      }
      long deadline = System.nanoTime() + LAST_REPLY_NANOS;
      while (!answeredInARow(sent() - 1, 1) && deadline - System.nanoTime() > 0) {
        socket.receive(TURN_NANOS).ifPresent(this::replied);
      }
    }
  }

  private synchronized int nextToken() {
    sentNanos.add(System.nanoTime());
    return sentNanos.size() - 1;
  }

  private synchronized void replied(int token) {
    repliedNanos.putIfAbsent(token, System.nanoTime());
  }

  public synchronized int sent() {
    return sentNanos.size();
  }

  /** Waits until this many requests in a row, all sent from now on, have been answered. */
  public PingStream awaitReplies(int count) {
    return awaitReplies(count, Wait.PATIENCE);
  }

  public PingStream awaitReplies(int count, Duration limit) {
    int first = sent();
    Wait.until(
        count + " replies in a row from " + target, limit, () -> answeredInARow(first, count));
    return this;
  }

  /** Waits until this many more requests have been sent. */
  public PingStream awaitSent(int count) {
    int last = sent() + count;
    Duration limit = Wait.PATIENCE.plusNanos(2L * count * intervalNanos);
    Wait.until(count + " requests to " + target, limit, () -> sent() >= last);
    return this;
  }

  private synchronized boolean answeredInARow(int first, int count) {
    int run = 0;
    for (int token = first; token < sentNanos.size() && run < count; token++) {
      run = repliedNanos.containsKey(token) ? run + 1 : 0;
    }
    return run >= count;
  }

  /** Stops sending, waits up to a second for the last reply, and sums up. */
  public Pings stop() {
    close();
    return summary();
  }

  private synchronized Pings summary() {
    List<Duration> roundTrips = new ArrayList<>();
    int longestRun = 0;
    int previous = -1;
    for (var reply : repliedNanos.entrySet()) {
      roundTrips.add(Duration.ofNanos(reply.getValue() - sentNanos.get(reply.getKey())));
      longestRun = Math.max(longestRun, reply.getKey() - previous - 1);
      previous = reply.getKey();
    }
    longestRun = Math.max(longestRun, sentNanos.size() - previous - 1);
    List<Long> moments = new ArrayList<>(repliedNanos.values());
    if (!sentNanos.isEmpty()) {
      moments.addAll(List.of(sentNanos.get(0), sentNanos.get(sentNanos.size() - 1)));
    }
    moments.sort(null);
    long gapNanos = 0;
    for (int i = 1; i < moments.size(); i++) {
      gapNanos = Math.max(gapNanos, moments.get(i) - moments.get(i - 1));
    }
    return new Pings(
        sentNanos.size(),
        Duration.ofNanos(gapNanos),
        Duration.ofNanos(longestRun * intervalNanos),
        List.copyOf(roundTrips));
  }

  @Override
  public void close() {
    stopping = true;
    Wait.join(thread);
  }
}
