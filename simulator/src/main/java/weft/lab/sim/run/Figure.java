package weft.lab.sim.run;

/** What is measured. docs/simulator.md defines each. */
public enum Figure {
  THROUGHPUT("throughputMbit", "throughput", "Mbit/s"),
  LOSS("lossPercent", "loss", "%"),
  DELAY("delayMs", "delay", "ms"),
  JITTER("jitterMs", "jitter", "ms"),
  HOPS("hops", "hops", ""),
  PHI("phi", "phi", ""),
  PEAK("peakUtilisationPercent", "peak utilisation", "%"),
  LINK_BUSY_SPREAD("linkUtilisationSd", "link utilisation SD", ""),
  LINK_TRAFFIC_SPREAD("linkTrafficSd", "link traffic SD", ""),
  CONTROL("controlBytesPerSecond", "control traffic", "B/s"),
  CONTROL_AIRTIME("controlAirtimePercent", "control airtime", "%"),
  DISTURBANCE("disturbanceSeconds", "sent over primary users", "s"),
  LOOPED("loopedPackets", "looped", "packets"),
  CONVERGENCE("convergenceSeconds", "convergence", "s"),
  REACHABLE("reachablePercent", "reachable", "%");

  private final String key;
  private final String words;
  private final String unit;

  Figure(String key, String words, String unit) {
    this.key = key;
    this.words = words;
    this.unit = unit;
  }

  /** Its field in JSON. */
  public String key() {
    return key;
  }

  public String heading() {
    return unit.isEmpty() ? words : words + ", " + unit;
  }
}
