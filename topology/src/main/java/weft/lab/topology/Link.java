package weft.lab.topology;

import java.time.Duration;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import weft.core.net.Channel;
import weft.core.net.LinkType;
import weft.core.net.Rate;

/**
 * Two radios in range of each other, or a cable or tunnel with an interface of its own at each end.
 *
 * @param channel present exactly if the link is wireless
 * @param forward from {@code from} to {@code to}
 */
public record Link(
    String from,
    String to,
    LinkType type,
    @Nullable Channel channel,
    Direction forward,
    Direction backward) {

  public Link {
    if (from.equals(to)) {
      throw new IllegalArgumentException("a link joins " + from + " to itself; name two nodes");
    }
    if ((type == LinkType.WIRELESS) != (channel != null)) {
      throw new IllegalArgumentException("only a wireless link has a channel; remove one of them");
    }
    if (channel == null && (forward.snr() != null || backward.snr() != null)) {
      throw new IllegalArgumentException("only a wireless link has an SNR; remove it or the type");
    }
  }

  public static Link radio(String from, String to, int channel) {
    return radio(from, to, Channel.ofNumber(channel));
  }

  public static Link radio(String from, String to, Channel channel) {
    return new Link(from, to, LinkType.WIRELESS, channel, Direction.PERFECT, Direction.PERFECT);
  }

  public static Link wired(String from, String to) {
    return new Link(from, to, LinkType.WIRED, null, Direction.PERFECT, Direction.PERFECT);
  }

  public static Link tunnel(String from, String to) {
    return new Link(from, to, LinkType.TUNNEL, null, Direction.PERFECT, Direction.PERFECT);
  }

  /** Loses this share of frames each way. */
  public Link loss(double share) {
    return both(direction -> direction.loss(share));
  }

  /** Carries this many Mbit/s each way. */
  public Link mbit(double rate) {
    return both(direction -> direction.rate(Rate.mbit(rate)));
  }

  /** Runs on ns-3's 802.11, with this signal-to-noise ratio each way. */
  public Link snr(double decibels) {
    return both(direction -> direction.snr(decibels));
  }

  /** Whether it runs on ns-3's 802.11. */
  public boolean hasSnr() {
    return forward.snr() != null || backward.snr() != null;
  }

  public Link burst(int bytes) {
    return both(direction -> direction.burst(bytes));
  }

  /** Delays each way, so that the round trip takes twice as long. */
  public Link delay(Duration oneWay) {
    return both(direction -> direction.delay(oneWay));
  }

  public Link both(UnaryOperator<Direction> change) {
    return forward(change).backward(change);
  }

  public Link forward(UnaryOperator<Direction> change) {
    return new Link(from, to, type, channel, change.apply(forward), backward);
  }

  public Link backward(UnaryOperator<Direction> change) {
    return new Link(from, to, type, channel, forward, change.apply(backward));
  }

  /** The same link, seen from the given end. */
  public Link seenFrom(String end) {
    return end.equals(from) ? this : new Link(to, from, type, channel, backward, forward);
  }

  public boolean joins(String one, String other) {
    return (from.equals(one) && to.equals(other)) || (from.equals(other) && to.equals(one));
  }

  /**
   * The interface at one end: {@code ch36} for a radio, else {@code eth-PEER} or {@code tun-PEER}.
   */
  public String interfaceAt(String end) {
    if (channel != null) {
      return Port.radioName(channel);
    }
    String peer = end.equals(from) ? to : from;
    return (type == LinkType.WIRED ? "eth-" : "tun-")
        + (peer.matches("[\\w-]{1,11}") ? peer : Integer.toHexString(peer.hashCode()));
  }
}
