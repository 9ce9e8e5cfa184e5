package weft.lab.system;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Many calls of ip, tc and nft as one shell script, which ends at the first failure. What goes in
 * must be validated names and numbers.
 */
public final class Script {
  private final StringBuilder text = new StringBuilder();

  /** Lines for {@code ip -batch} that make or remove namespaces. */
  public Script netns(List<String> lines) {
    return feed("ip -batch -", lines);
  }

  public Script ip(Namespace where, List<String> lines) {
    return feed("ip -n " + where.name() + " -batch -", lines);
  }

  public Script tc(Namespace where, List<String> lines) {
    return feed("tc -n " + where.name() + " -batch -", lines);
  }

  /** Commands that take effect together. */
  public Script nft(Namespace where, List<String> lines) {
    return feed("ip netns exec " + where.name() + " nft -f -", lines);
  }

  /** Settings like "ipv4/ip_forward=1" under /proc/sys/net. Those that a kernel lacks are left. */
  public Script sysctl(Namespace where, List<String> settings) {
    return feed(
        "ip netns exec " + where.name() + " sh -e",
        settings.stream()
            .map(setting -> setting.split("=", 2))
            .map(
                pair ->
                    "f=/proc/sys/net/%s; [ ! -e $f ] || echo %s >$f".formatted(pair[0], pair[1]))
            .toList());
  }

  private Script feed(String command, List<String> lines) {
    if (!lines.isEmpty()) {
      text.append(command).append(" <<'END'\n").append(String.join("\n", lines)).append("\nEND\n");
    }
    return this;
  }

  public void run() {
    Path file = Disk.get(() -> Files.createTempFile("weft-lab", ".sh"));
    try {
      Output output = Job.run("sh", "-e", Disk.write(file, text.toString()).toString());
      new Output(List.of("ip, tc or nft"), output.exitCode(), "", output.stderr()).checked();
    } finally {
      Disk.remove(file);
    }
  }
}
