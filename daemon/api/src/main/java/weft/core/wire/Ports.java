package weft.core.wire;

/** The core's UDP ports. */
public final class Ports {
  /** OLSR broadcasts. */
  public static final int OLSR = 698;

  /** Unicast probes, which spend no OLSR packet numbers; and everything over IPv6. */
  public static final int PROBE = 6698;

  private Ports() {}
}
