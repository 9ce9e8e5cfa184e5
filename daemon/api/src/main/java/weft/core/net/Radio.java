package weft.core.net;

import org.jspecify.annotations.Nullable;

/**
 * A mesh interface as its node advertises it.
 *
 * @param id unique within the node, 1 to 65535
 * @param channel null for wires and tunnels, and for a radio whose channel is unknown
 * @param hardware equal for the interfaces of one node that share a physical radio, else distinct
 * @param busyPercent 0 to 100, or {@link #UNKNOWN}; known only in modes that need the spectrum
 * @param region whether a primary user lives on the channel here
 * @param primary whether a primary user is transmitting; such a radio has no links
 * @param linkLocal the next hop for IPv6
 */
public record Radio(
    int id,
    LinkType type,
    @Nullable Channel channel,
    int hardware,
    int busyPercent,
    boolean region,
    boolean primary,
    @Nullable Address linkLocal) {
  public static final int UNKNOWN = -1;

  /** Stands for every interface of a node that speaks only OLSR. */
  public static final Radio FOREIGN = of(0, LinkType.WIRELESS, null);

  /** An interface of which nothing more is known. */
  public static Radio of(int id, LinkType type, @Nullable Channel channel) {
    return new Radio(id, type, channel, id, UNKNOWN, false, false, null);
  }

  public Radio withBusyPercent(int percent) {
    return new Radio(id, type, channel, hardware, percent, region, primary, linkLocal);
  }
}
