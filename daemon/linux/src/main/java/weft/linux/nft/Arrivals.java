package weft.linux.nft;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.core.net.NetInterface;
import weft.linux.nft.Readings.Sender;

/** Tells which neighbours have sent data since the last look, from the counts by sender. */
final class Arrivals {
  /** The neighbours' addresses seldom change, so they are read only at every so many looks. */
  private static final int LOOKS_PER_NAMING = 25;

  private Map<Sender, Long> counts = Map.of();
  private Map<Sender, List<Address>> neighbors = Map.of();
  private int looks;

  /** A bridge that puts its own address on several neighbours' frames proves none of them alive. */
  Set<NextHop> look(Readings readings, List<NetInterface> interfaces) {
    if (looks++ % LOOKS_PER_NAMING == 0) {
      neighbors = readings.neighbors();
    }
    Map<Sender, Long> before = counts;
    counts = readings.senders();
    Set<NextHop> heard = new HashSet<>();
    counts.forEach(
        (sender, bytes) -> {
          List<Address> addresses = neighbors.getOrDefault(sender, List.of());
          // A neighbour may greet in both families.
          boolean one = addresses.stream().map(Address::v6).distinct().count() == addresses.size();
          if (one && !bytes.equals(before.getOrDefault(sender, bytes))) {
            interfaces.stream()
                .filter(device -> device.index() == sender.index())
                .forEach(
                    device ->
                        addresses.forEach(
                            address -> heard.add(new NextHop(device.name(), address))));
          }
        });
    return heard;
  }
}
