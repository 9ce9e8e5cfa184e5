package weft.racarp.node;

import weft.core.mode.ModeHost;
import weft.core.net.Address;

/** The router and the settings now in force, which every part of the protocol consults. */
public final class Node {
  private final ModeHost host;
  private RacarpSettings settings;
  private Coverage coverage;
  private long crowdedHopNanos;
  private int requestId;

  public Node(ModeHost host, RacarpSettings settings) {
    this.host = host;
    this.settings = settings;
    this.coverage = new Coverage(settings, host.self());
    this.requestId = host.random().nextInt();
  }

  public void reconfigure(RacarpSettings changed) {
    settings = changed;
    coverage = new Coverage(changed, host.self());
  }

  public ModeHost host() {
    return host;
  }

  public RacarpSettings settings() {
    return settings;
  }

  public Coverage coverage() {
    return coverage;
  }

  public Address self() {
    return host.self();
  }

  public long now() {
    return host.scheduler().now();
  }

  public long lifetimeNanos() {
    return settings.lifetimeNanos();
  }

  /** The time allowed for a message to cross one hop: the setting, or more on a slow channel. */
  public long hopNanos() {
    return Math.max(settings.rings().hopNanos(), crowdedHopNanos);
  }

  /** Whether the channels are too slow for their neighbourhood to afford luxuries. */
  public boolean crowded() {
    return hopNanos() > 2 * settings.rings().hopNanos();
  }

  /** A wait that suits a fast channel, lengthened as {@link #hopNanos} is. */
  public long stretched(long nanos) {
    return (long) ((double) nanos * hopNanos() / settings.rings().hopNanos());
  }

  /** RING_TRAVERSAL_TIME. */
  public long ringNanos(int ttl) {
    return 2 * hopNanos() * (ttl + 2);
  }

  void setCrowdedHop(long nanos) {
    crowdedHopNanos = nanos;
  }

  public int nextRequestId() {
    return requestId++;
  }

  public void count(String counter) {
    host.counters().count(counter);
  }
}
