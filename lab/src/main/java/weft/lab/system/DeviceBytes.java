package weft.lab.system;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;

/** A network device's byte counters, which count whole Ethernet frames. */
public record DeviceBytes(long received, long sent) {
  /** Those of every device in a namespace, by name. */
  public static Map<String, DeviceBytes> read(Namespace where) {
    return where
        .call(() -> Disk.read(Path.of("/proc/thread-self/net/dev")))
        .lines()
        .skip(2)
        .map(line -> line.strip().split("[: ]+"))
        .collect(
            Collectors.toMap(
                row -> row[0],
                row -> new DeviceBytes(Long.parseLong(row[1]), Long.parseLong(row[9]))));
  }
}
