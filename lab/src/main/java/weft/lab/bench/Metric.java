package weft.lab.bench;

import java.math.BigDecimal;
import java.math.MathContext;

/** What is measured. Less is better in all but the sizes and the goodput. */
enum Metric {
  GOODPUT("goodputMbit", "goodput", "Mbit/s"),
  PACKETS_LOST("packetsLost", "packets lost", ""),
  LOSS("lossPercent", "loss", "%"),
  DELAY_MEDIAN("delayMedianMs", "delay, median", "ms"),
  DELAY_TAIL("delayP95Ms", "delay, 95%", "ms"),
  REROUTE("rerouteSeconds", "route moved", "s"),
  COLD_START("coldStartSeconds", "cold start", "s"),
  LAUNCH("launchSeconds", "until all are started", "s"),
  REACH("reachSeconds", "then until all reach all", "s"),
  IDLE_TRAFFIC("idleBytesPerSecond", "idle traffic", "B/s"),
  BUSY_TRAFFIC("busyBytesPerSecond", "on a busy link", "B/s"),
  IDLE_CPU("idleCpuPercent", "idle CPU", "%"),
  MEMORY("residentMib", "memory", "MiB"),
  OUTAGE("outageSeconds", "outage", "s"),
  CHANNEL_USE("channelPercent", "channel use", "%"),
  LATER_TRAFFIC("laterBytesPerSecond", "a window later", "B/s"),
  LOSSY_ALARMS("lossyRouteLosses", "lossy", ""),
  SATURATED_ALARMS("saturatedRouteLosses", "saturated", ""),
  CLEAN_ALARMS("cleanRouteLosses", "clean", ""),
  ROUTES("routes", "routes", ""),
  TIME_TO_ROUTES("routesSeconds", "time to routes", "s"),
  LINK_CHANGE("linkChangeMs", "link change", "ms"),
  MEMORY_FLOOR("floorMib", "memory before", "MiB"),
  BUSY_CPU("busyCpuPercent", "CPU beside them", "%"),
  REPAIR("repairMs", "repair", "ms"),
  SLOWEST_REPAIR("slowestRepairMs", "slowest repair", "ms"),
  ALONE_MEDIAN("aloneMedianMs", "alone, median", "ms"),
  ALONE_TAIL("aloneP99Ms", "alone, 99%", "ms"),
  ALONE_SLOWEST("aloneSlowestMs", "alone, slowest", "ms"),
  CROWD_MEDIAN("crowdMedianMs", "crowd, median", "ms"),
  CROWD_TAIL("crowdP99Ms", "crowd, 99%", "ms"),
  CROWD_SLOWEST("crowdSlowestMs", "crowd, slowest", "ms"),
  LOOP_TIME("loopMs", "loop time", "ms"),
  RATES_WRONG("ratesWrong", "rates off by over 25%", ""),
  WORST_RATE_ERROR("worstRateErrorPercent", "worst error", "%"),
  ROUTE_EVENTS("routeEvents", "route events", ""),
  ROUTE_CHANGES("routeChangesPer10s", "changes of a node in 10 s", ""),
  LINKS_DOWN("linksDown", "links down", ""),
  AIR_LAG("airLagSeconds", "air lag", "s");

  final String key;
  final String heading;
  private final String unit;

  Metric(String key, String heading, String unit) {
    this.key = key;
    this.heading = heading;
    this.unit = unit;
  }

  /** Three digits, or all those before the point, and the unit. */
  String format(double value) {
    BigDecimal shown =
        value >= 100
            ? BigDecimal.valueOf(Math.round(value))
            : BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
    return (shown.toPlainString() + " " + unit).strip();
  }
}
