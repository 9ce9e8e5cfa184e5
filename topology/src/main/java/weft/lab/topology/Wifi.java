package weft.lab.topology;

import java.util.List;
import java.util.stream.Stream;
import weft.core.net.Channel;

/**
 * The conditions on the channels whose links have an SNR, and which therefore run on ns-3's 802.11.
 *
 * @param fadingHz the Doppler shift of Rayleigh fading; 0 for no fading
 * @param seed of fading, back-off and rate control
 */
public record Wifi(double fadingHz, int seed, List<Foreign> foreign) {
  public static final double MAX_FADING_HZ = 100;
  public static final Wifi CALM = new Wifi(0, 1, List.of());

  /**
   * A station of another network.
   *
   * @param share of the time that it wants to send
   * @param near the nodes that hear it, and that it hears; empty for all on its channel
   */
  public record Foreign(Channel channel, double share, List<String> near) {
    public Foreign {
      if (!(share > 0 && share <= 1)) {
        throw new IllegalArgumentException("foreign traffic takes over 0% and up to 100%");
      }
      near = List.copyOf(near);
    }
  }

  public Wifi {
    if (!(fadingHz >= 0 && fadingHz <= MAX_FADING_HZ)) {
      throw new IllegalArgumentException("fading is from 0 to 100 Hz");
    }
    foreign = List.copyOf(foreign);
  }

  public Wifi fading(double hertz) {
    return new Wifi(hertz, seed, foreign);
  }

  public Wifi seed(int other) {
    return new Wifi(fadingHz, other, foreign);
  }

  public Wifi foreign(Channel channel, double share, String... near) {
    Foreign station = new Foreign(channel, share, List.of(near));
    return new Wifi(fadingHz, seed, Stream.concat(foreign.stream(), Stream.of(station)).toList());
  }
}
