package weft.libra;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import weft.core.net.Channel;

/**
 * The band of every port. Radios that hear each other are on one channel, so one that does not know
 * its channel takes a neighbour's, and a group in which none knows it gets a band of its own.
 */
final class Bands {
  private final Ports ports;
  private final Band[] bands;

  Bands(Ports ports) {
    this.ports = ports;
    bands = new Band[ports.count()];
    Arrays.fill(bands, Band.NONE);
    boolean[] open = new boolean[ports.count()];
    boolean anyOpen = false;
    Map<Channel, Band> known = new HashMap<>();
    Deque<Integer> queue = new ArrayDeque<>();
    for (int port = 0; port < bands.length; port++) {
      Channel channel = ports.radio(port).channel();
      if (ports.wireless(port) && channel != null) {
        bands[port] = known.computeIfAbsent(channel, Band::of);
        queue.add(port);
      } else if (ports.wireless(port)) {
        open[port] = true;
        anyOpen = true;
      }
    }
    if (anyOpen) {
      spread(queue, open);
    }
    for (int port = 0; port < bands.length; port++) {
      if (open[port]) {
        open[port] = false;
        bands[port] = Band.unknown(port);
        queue.add(port);
        spread(queue, open);
      }
    }
  }

  private void spread(Deque<Integer> queue, boolean[] open) {
    while (!queue.isEmpty()) {
      int port = queue.remove();
      for (int arc = ports.firstArc(port); arc < ports.firstArc(port + 1); arc++) {
        int heard = ports.target(arc);
        if (open[heard]) {
          open[heard] = false;
          bands[heard] = bands[port];
          queue.add(heard);
        }
      }
    }
  }

  Band of(int port) {
    return bands[port];
  }

  /** Whether two ports count as being on one channel. */
  boolean overlap(int port, int other) {
    return bands[port].overlaps(bands[other]);
  }
}
