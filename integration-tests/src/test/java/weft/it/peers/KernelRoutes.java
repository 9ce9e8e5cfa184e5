package weft.it.peers;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.RandomAccessFile;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.lab.mesh.Machine;
import weft.lab.system.Disk;

/** A machine's main IPv4 table, read without starting a program. */
final class KernelRoutes implements AutoCloseable {
  /** {@code gateway} is 0.0.0.0 for a destination on the link. */
  record Route(Prefix prefix, Address gateway, long metric) {}

  private static final Comparator<Route> PREFERENCE =
      Comparator.comparingInt((Route route) -> -route.prefix().length())
          .thenComparingLong(Route::metric);

  private final RandomAccessFile file;
  private final byte[] buffer = new byte[1 << 16];
  private List<Route> routes = List.of();

  KernelRoutes(Machine machine) {
    file = machine.namespace().call(() -> new RandomAccessFile("/proc/thread-self/net/route", "r"));
  }

  /** Reads the table anew. */
  void refresh() {
    int length =
        Disk.get(
            () -> {
              file.seek(0);
              int filled = 0;
              for (int more = 0; more >= 0; more = file.read(buffer, filled, 4096)) {
                filled += more;
              }
              return filled;
            });
    List<Route> read = new ArrayList<>();
    for (String line : new String(buffer, 0, length, US_ASCII).lines().skip(1).toList()) {
      String[] column = line.split("\t", -1);
      Prefix prefix = new Prefix(address(column[1]), Integer.bitCount(address(column[7]).toInt()));
      read.add(new Route(prefix, address(column[2]), Long.parseLong(column[6])));
    }
    routes = read;
  }

  private static Address address(String hex) {
    int bits = Integer.parseUnsignedInt(hex, 16);
    return Address.v4(
        ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN ? bits : Integer.reverseBytes(bits));
  }

  /** The neighbour that a packet would be handed to, as of the last {@link #refresh}. */
  Optional<Address> nextHop(Address to) {
    return routes.stream()
        .filter(route -> route.prefix().contains(to))
        .min(PREFERENCE)
        .map(route -> route.gateway().equals(Address.ANY) ? to : route.gateway());
  }

  @Override
  public void close() {
    Disk.get(
        () -> {
          file.close();
          return file;
        });
  }
}
