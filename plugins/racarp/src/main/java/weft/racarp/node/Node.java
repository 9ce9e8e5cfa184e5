package weft.racarp.node;

import weft.core.mode.ModeHost;
import weft.core.net.Address;

/** The router and the settings now in force, which every part of the protocol consults. */
public final class Node {
  private final ModeHost host;
  private RacarpSettings settings;
  private Coverage coverage;

  public Node(ModeHost host, RacarpSettings settings) {
    this.host = host;
    this.settings = settings;
    this.coverage = new Coverage(settings, host.self());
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

  public void count(String counter) {
    host.counters().count(counter);
  }
}
