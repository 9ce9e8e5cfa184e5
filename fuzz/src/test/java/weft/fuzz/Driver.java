package weft.fuzz;

import com.code_intelligence.jazzer.Jazzer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Joins the targets to Jazzer, for the script {@code fuzz/run}. */
public final class Driver {
  static final Map<String, Supplier<Target>> TARGETS =
      new TreeMap<>(
          Map.of(
              "olsr",
              OlsrTarget::new,
              "extensions",
              ExtensionsTarget::new,
              "aodv",
              AodvTarget::new,
              "netlink",
              NetlinkTarget::new,
              "radiotap",
              RadiotapTarget::new,
              "sweep",
              SweepTarget::new,
              "control",
              ControlTarget::new,
              "text",
              TextTarget::new));

  private static Target target;

  private Driver() {}

  /**
   * Writes a target's seeds into a folder, and prints the longest input worth trying. {@link
   * Jazzer} needs a process of its own, in which no class of Weft's is loaded before its agent.
   */
  public static void main(String[] arguments) throws IOException {
    if (!TARGETS.containsKey(arguments[0])) {
      System.err.println("no such target; choose from " + String.join(", ", TARGETS.keySet()));
      System.exit(2);
    }
    fuzzerInitialize(arguments);
    Path folder = Files.createDirectories(Path.of(arguments[1]));
    List<byte[]> seeds = target.seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(folder.resolve("seed-" + i), seeds.get(i));
    }
    System.out.println(target.maxLength());
  }

  public static void fuzzerInitialize(String[] arguments) {
    target = TARGETS.get(arguments[0]).get();
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Budget.run(target, input);
  }
}
