package weft.racarp.node;

import java.time.Duration;
import java.util.List;
import weft.core.net.Prefix;
import weft.core.settings.Settings;
import weft.core.time.Nanos;

/**
 * The section {@code racarp}; {@code reference.conf} says what each key does.
 *
 * @param prefixes empty for the default
 */
public record RacarpSettings(
    List<Prefix> prefixes,
    boolean gateways,
    Metric metric,
    boolean avoidRegions,
    long rttFloorMicros,
    int paths,
    long lifetimeNanos,
    Rings rings,
    Limits limits) {

  /** What makes one path better than another. */
  public enum Metric {
    EPD,
    HOPS
  }

  /** The expanding-ring search of RFC 3561, sections 6.3 and 6.4. */
  public record Rings(
      int ttlStart,
      int ttlIncrement,
      int ttlThreshold,
      int diameter,
      long hopNanos,
      int retries,
      int rate) {
    /** A ring's TTL, or the diameter once it is past the threshold. */
    public int limit(int ttl) {
      return ttl > ttlThreshold ? diameter : Math.min(ttl, diameter);
    }
  }

  /** Bounds on what the network and the hosts can make this node hold. */
  public record Limits(int routes, int searches, int queuePackets, int queueBytes) {}

  public static RacarpSettings read(Settings section) {
    Settings search = section.section("search");
    Settings limits = section.section("limits");
    return new RacarpSettings(
        section.list("prefixes", RacarpSettings::prefix),
        section.flag("gateways"),
        section.choice("metric", Metric.class),
        section.flag("avoid-regions"),
        section.duration("rtt-floor", Duration.ZERO, Duration.ofSeconds(1)).toNanos()
            / Nanos.MICROSECOND,
        section.integer("paths", 1, 8),
        section.duration("lifetime", Duration.ofSeconds(2), Duration.ofMinutes(5)).toNanos(),
        new Rings(
            search.integer("ttl-start", 1, 255),
            search.integer("ttl-increment", 1, 255),
            search.integer("ttl-threshold", 1, 255),
            search.integer("diameter", 1, 255),
            search.duration("hop-time", Duration.ofMillis(1), Duration.ofSeconds(1)).toNanos(),
            search.integer("retries", 0, 8),
            search.integer("rate", 1, 1000)),
        new Limits(
            limits.integer("routes", 1, 1_000_000),
            limits.integer("searches", 1, 4096),
            limits.integer("queue-packets", 1, 4096),
            1024 * limits.integer("queue-kib", 4, 16_384)));
  }

  private static Prefix prefix(String text) {
    Prefix prefix = Prefix.parse(text);
    if (prefix.v6()) {
      throw new IllegalArgumentException(
          text + " is IPv6, and AODV finds only IPv4 routes; remove it");
    }
    if (!prefix.routable()) {
      throw new IllegalArgumentException(
          text + " is never routed; write the mesh's range, like 10.77.0.0/16");
    }
    return prefix;
  }
}
