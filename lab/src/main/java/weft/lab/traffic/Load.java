package weft.lab.traffic;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import weft.core.net.Rate;

/**
 * Traffic for iperf3 to send.
 *
 * @param port the server's; 0 takes a free one
 * @param options for the iperf3 client
 */
public record Load(Duration length, int port, List<String> options) {
  /** One TCP flow, as fast as it goes. */
  public static Load tcp(int seconds) {
    return new Load(Duration.ofSeconds(seconds), 0, List.of());
  }

  /** UDP at this many Mbit/s of payload, in datagrams of 1400 bytes. */
  public static Load udp(double mbit, int seconds) {
    return tcp(seconds).with("-u", "-l", "1400", "-b", "" + Rate.mbit(mbit).bitsPerSecond());
  }

  public Load flows(int count) {
    return with("-P", Integer.toString(count));
  }

  public Load port(int serverPort) {
    return new Load(length, serverPort, options);
  }

  /** With more of iperf3's own options, such as "-O", "1" to leave out the first second. */
  public Load with(String... more) {
    List<String> all = new ArrayList<>(options);
    all.addAll(List.of(more));
    return new Load(length, port, List.copyOf(all));
  }
}
