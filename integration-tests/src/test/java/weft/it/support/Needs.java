package weft.it.support;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import weft.lab.air.Ns3Program;
import weft.lab.system.Privilege;
import weft.lab.system.Tool;

/** What a test needs from the machine. Without it the test skips, or with CI=true fails. */
public final class Needs {
  private Needs() {}

  public static void that(boolean present, String absence) {
    if (!present && Boolean.parseBoolean(System.getenv("CI"))) {
      fail(absence);
    } else if (!present) {
      skip(absence);
    }
  }

  /** The privilege and the programs to build a lab. */
  public static void lab() {
    that(Privilege.lack().isEmpty(), Privilege.lack().orElse(""));
    Tool.BASICS.forEach(Needs::tools);
  }

  /** A test that lacks olsrd skips even in CI, since no package brings it. */
  public static void tools(Tool... tools) {
    for (Tool tool : tools) {
      if (tool == Tool.OLSRD && tool.find().isEmpty()) {
        skip(tool.absence());
      }
      that(tool.find().isPresent(), tool.absence());
    }
  }

  /** What it takes to compile the 802.11 air. */
  public static void ns3() {
    Optional<String> absence = Ns3Program.absence();
    that(absence.isEmpty(), absence.orElse(""));
  }

  public static Path program(String name, String debianPackage) {
    that(Tool.onPath(name).isPresent(), name + " is missing; install the package " + debianPackage);
    return Tool.onPath(name).orElseThrow();
  }

  /** A file in ../shared/data. A test that lacks it skips even in CI, as a plain clone has none. */
  public static Path sharedData(String name) {
    Path file = checkout().resolveSibling("shared").resolve("data").resolve(name);
    if (!Files.exists(file)) {
      skip("../shared/data is missing");
    }
    return file;
  }

  public static Path checkout() {
    return Path.of(System.getProperty("weft.checkout"));
  }

  private static void skip(String reason) {
    System.out.println("Skipping a test: " + reason);
    abort(reason);
  }
}
