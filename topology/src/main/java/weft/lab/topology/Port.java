package weft.lab.topology;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.LinkType;
import weft.core.net.Rate;

/**
 * A mesh interface of a node, as its topology implies it.
 *
 * @param links those that end here, each seen from this node
 * @param airtime what all radios on the channel share, if that is limited
 */
public record Port(
    String node,
    String name,
    LinkType type,
    @Nullable Channel channel,
    Address address,
    int mtu,
    List<Link> links,
    @Nullable Shaping airtime) {

  /** "ch36" for a Wi-Fi channel, "ch474m-8" for 474 MHz/8. */
  public static String radioName(Channel channel) {
    return "ch" + channel.toString().replace(" MHz", "m").replace('/', '-');
  }

  /** The rate at which this interface sends, if it is limited and the same to every neighbour. */
  public Optional<Rate> rate() {
    List<Long> rates =
        links.stream().map(link -> limited(link.forward().rate())).distinct().toList();
    long rate = rates.isEmpty() ? limited(null) : rates.get(0);
    return rates.size() > 1 || rate == Long.MAX_VALUE
        ? Optional.empty()
        : Optional.of(new Rate(rate));
  }

  private long limited(@Nullable Rate linkRate) {
    return Math.min(
        Objects.requireNonNullElse(linkRate, new Rate(Long.MAX_VALUE)).bitsPerSecond(),
        airtime == null ? Long.MAX_VALUE : airtime.rate().bitsPerSecond());
  }
}
