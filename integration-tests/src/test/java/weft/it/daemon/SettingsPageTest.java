package weft.it.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import weft.it.support.Alongside;
import weft.it.support.Needs;
import weft.lab.mesh.Launcher;
import weft.lab.system.Disk;
import weft.lab.system.Job;

@Alongside
class SettingsPageTest {
  private static final String CURE = "run ./weft settings --markdown > docs/settings.md";

  private final String page = Disk.read(Needs.checkout().resolve("docs/settings.md"));

  private static void collect(String prefix, ConfigObject section, List<String> keys) {
    section.forEach(
        (name, value) -> {
          if (value instanceof ConfigObject inner && !inner.isEmpty()) {
            collect(prefix + name + ".", inner, keys);
          } else {
            keys.add(prefix + name);
          }
        });
  }

  @Test
  void thePageIsWhatTheProgramWrites() {
    assertThat(page)
        .as(CURE)
        .isEqualTo(Job.run(Launcher.path().toString(), "settings", "--markdown").checked());
  }

  @Test
  void everyKeyInTheSourcesIsOnThePageWithAMeaning() throws IOException {
    List<String> keys = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Needs.checkout(), 6)) {
      files
          .filter(file -> file.endsWith("src/main/resources/reference.conf"))
          .forEach(
              file -> collect("", ConfigFactory.parseFile(file.toFile()).resolve().root(), keys));
    }
    assertThat(keys).contains("mode", "state-dir", "kernel.metric");
    for (String key : keys) {
      assertThat(page.lines().filter(line -> line.startsWith("| `" + key + "` |")))
          .as("%s: comment on it in its reference.conf, then %s", key, CURE)
          .singleElement()
          .asString()
          .doesNotEndWith("|  |");
    }
  }
}
