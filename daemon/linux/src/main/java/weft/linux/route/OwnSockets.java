package weft.linux.route;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Tells from the namespace's SNMP counters whether the host's own sockets send in earnest. */
final class OwnSockets {
  private static final Path COUNTERS = Path.of("/proc/thread-self/net/snmp");
  private static final int TCP_SEGMENTS = 10;

  /** Above what the router's own probes come to. */
  private static final int UDP_DATAGRAMS = 40;

  private long segments = Long.MAX_VALUE;
  private long datagrams = Long.MAX_VALUE;

  /** Whether they have since the last call; false where the counters are hidden. */
  boolean busy() {
    try {
      List<String> lines = Files.readAllLines(COUNTERS);
      long tcp = counter(lines, "Tcp:", "OutSegs");
      long udp = counter(lines, "Udp:", "OutDatagrams");
      boolean busy = tcp - segments >= TCP_SEGMENTS || udp - datagrams >= UDP_DATAGRAMS;
      segments = tcp;
      datagrams = udp;
      return busy;
    } catch (IOException | NumberFormatException hidden) {
      return false;
    }
  }

  /** Each protocol has a line of names and then a line of values. */
  private static long counter(List<String> lines, String protocol, String name) {
    for (int i = 0; i + 1 < lines.size(); i++) {
      if (lines.get(i).startsWith(protocol)) {
        int column = List.of(lines.get(i).split(" ", -1)).indexOf(name);
        return column < 0 ? 0 : Long.parseLong(lines.get(i + 1).split(" ", -1)[column]);
      }
    }
    return 0;
  }
}
