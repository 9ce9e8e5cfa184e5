package weft.lab.system;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import weft.core.net.Address;

/** What /proc says about a process, which may end at any moment. */
public record ProcessFacts(long pid) {
  /** When it started, in a form that tells it from a later one of its number; empty once dead. */
  public Optional<String> birth() {
    String stat = read(file("stat"));
    String[] fields = stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", -1);
    return fields.length < 20 || fields[0].equals("Z") ? Optional.empty() : Optional.of(fields[19]);
  }

  /** The {@link #fileKey} of its network namespace. */
  public Optional<Object> network() {
    return fileKey(file("ns/net"));
  }

  /** The variables that it was started with, as NAME=value. */
  public Stream<String> environment() {
    return Stream.of(read(file("environ")).split("\0", -1));
  }

  /** What two names of one file have in common. */
  public static Optional<Object> fileKey(Path path) {
    try {
      return Optional.ofNullable(Files.readAttributes(path, BasicFileAttributes.class).fileKey());
    } catch (IOException gone) {
      return Optional.empty();
    }
  }

  public double residentMib() {
    return read(file("status"))
            .lines()
            .filter(line -> line.startsWith("VmRSS:"))
            .mapToLong(line -> Long.parseLong(line.replaceAll("[^0-9]", "")))
            .sum()
        / 1024.0;
  }

  /** The processor time of its living threads, which unlike the process's is not in 10 ms steps. */
  public Duration cpuTime() {
    return cpuTime(task -> true);
  }

  /** The processor time of its threads of one name. */
  public Duration cpuTime(String thread) {
    return cpuTime(task -> read(task.resolve("comm")).strip().equals(thread));
  }

  private Duration cpuTime(Predicate<Path> counted) {
    return Duration.ofNanos(
        Disk.list(file("task")).stream()
            .filter(counted)
            .map(task -> read(task.resolve("schedstat")).split(" ", 2)[0])
            .mapToLong(nanos -> nanos.isEmpty() ? 0 : Long.parseLong(nanos))
            .sum());
  }

  private Path file(String name) {
    return Path.of("/proc", Long.toString(pid), name);
  }

  private static String read(Path file) {
    try {
      return Files.readString(file, StandardCharsets.ISO_8859_1);
    } catch (IOException gone) {
      return "";
    }
  }

  /** The next hop of each IPv4 route in the main table of its namespace, by the route's network. */
  public Map<Address, Address> gateways() {
    Map<Address, Address> gateways = new HashMap<>();
    Disk.read(Path.of("/proc/" + pid + "/net/route"))
        .lines()
        .skip(1)
        .map(line -> line.split("\t", 4))
        .filter(fields -> !fields[0].equals("*"))
        .forEach(
            fields ->
                gateways.putIfAbsent(
                    address(fields[1]), address(fields[2].matches("0+") ? fields[1] : fields[2])));
    return gateways;
  }

  /** The kernel prints the four bytes as a number of its own byte order. */
  private static Address address(String hex) {
    return Address.of(
        ByteBuffer.allocate(4)
            .order(ByteOrder.nativeOrder())
            .putInt(Integer.parseUnsignedInt(hex, 16))
            .array());
  }
}
