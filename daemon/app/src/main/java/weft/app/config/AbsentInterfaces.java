package weft.app.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weft.core.config.InterfaceSettings;
import weft.core.settings.Spelling;

/** A named interface that is missing may be a slip, or a radio that comes later: so, a warning. */
public final class AbsentInterfaces {
  private static final int MAX_LISTED = 12;

  private AbsentInterfaces() {}

  /** One warning for each interface that is named in full and is not present, by its name. */
  public static Map<String, String> warnings(
      List<InterfaceSettings> configured, Collection<String> present) {
    List<String> spare =
        present.stream()
            .filter(name -> !name.equals("lo"))
            .filter(name -> configured.stream().noneMatch(entry -> entry.matches(name)))
            .sorted()
            .toList();
    Map<String, String> warnings = new LinkedHashMap<>();
    for (InterfaceSettings entry : configured) {
      String name = entry.pattern();
      if (!entry.isPattern() && !present.contains(name)) {
        warnings.put(
            name,
            "there is no interface \"" + name + "\", so Weft waits for it; " + cure(name, spare));
      }
    }
    return warnings;
  }

  /** Unlike the JDK's list, this has the interfaces without an address too. */
  public static Optional<List<String>> present() {
    try {
      return Optional.of(
          Files.readAllLines(Path.of("/proc/self/net/dev")).stream()
              .filter(line -> line.contains(":"))
              .map(line -> line.substring(0, line.indexOf(':')).strip())
              .toList());
    } catch (IOException notLinux) {
      return Optional.empty();
    }
  }

  private static String cure(String name, List<String> spare) {
    if (spare.isEmpty() || spare.size() > MAX_LISTED) {
      return Spelling.nearest(name, spare)
          .map(near -> "did you mean \"" + near + "\"?")
          .orElse("'ip link' lists those that exist");
    }
    return Spelling.cure(name, spare);
  }
}
