package weft.lab.system;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import weft.core.report.Refusal;

/** Installs missing programs from Debian's packages. */
public final class Packages {
  private Packages() {}

  /** Installs what is missing if it can, saying so; otherwise fails and names the packages. */
  public static void provide(List<Tool> tools, PrintStream out) {
    List<String> missing =
        tools.stream()
            .filter(tool -> tool.find().isEmpty())
            .flatMap(tool -> tool.debianPackage().stream())
            .distinct()
            .toList();
    if (!missing.isEmpty()) {
      String names = String.join(" ", missing);
      if (Tool.onPath("apt-get").isEmpty() || !Files.isWritable(Path.of("/var/lib/dpkg"))) {
        throw Refusal.failed("programs are missing; install these packages: " + names);
      }
      out.println("Installing the missing packages: " + names);
      // An update fails if one source does, though the others may have what is needed.
      apt(List.of("update"));
      List<String> install = new ArrayList<>(List.of("install", "-y", "--no-install-recommends"));
      install.addAll(missing);
      Output result = apt(install);
      if (!result.ok()) {
        String cause = result.stderr().strip().lines().reduce("", (earlier, last) -> last);
        throw Refusal.failed("could not install " + names + " (" + cause + "); do so by hand");
      }
    }
    tools.forEach(Tool::require);
  }

  private static Output apt(List<String> arguments) {
    List<String> command = new ArrayList<>(List.of("apt-get", "-qq"));
    command.addAll(arguments);
    return Job.run(command, Map.of("DEBIAN_FRONTEND", "noninteractive"), Duration.ofMinutes(30));
  }
}
