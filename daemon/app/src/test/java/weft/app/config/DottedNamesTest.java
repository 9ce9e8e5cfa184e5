package weft.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DottedNamesTest {
  private static final Set<String> PARENTS = Set.of("interfaces", "sensors");

  /** Each text has an apostrophe where a quote is to be added. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "interfaces { eth0 {}, 'eth0.10' { a { b.1 {} } }\n'eth0.10.2' = {} }",
        "interfaces.'eth0.20': {}",
        "\"interfaces\" { # }\n'eth0.1' {} // }\n x = \"}\", y = ${z}, 'eth0.2' {} }",
        "sdr { sensors.1 {}, sensors.'rtl.1' {} }",
        "channels.36 { }\nnodes.1 = { }",
        "interfaces {}, channels.36 {}",
        "interfaces = [{ eth0.10 {} }]",
        "interfaces { a = \"eth0.10 { \\\" eth0.10 {\", b = \"\"\"\neth0.10 {\"\"\" }"
      })
  void onlyANameInASectionOfNamesIsQuoted(String marked) {
    assertThat(new DottedNames(marked.replace("'", ""), "", PARENTS).text())
        .isEqualTo(marked.replace('\'', '"'));
  }

  @Test
  void anIncludedFileIsReadAsPartOfItsSection(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("vlans.conf"), "eth0 {}, eth0.10 {}");
    Files.writeString(folder.resolve("air.conf"), "channels.36 {}");
    Path file =
        Files.writeString(
            folder.resolve("main.conf"),
            "interfaces { include required(file(\"vlans.conf\")) }\ninclude \"air.conf\"");

    var read = ConfigFile.read(file, PARENTS);

    assertThat(read.getObject("interfaces")).containsOnlyKeys("eth0", "eth0.10");
    assertThat(read.getObject("channels")).containsOnlyKeys("36");
  }
}
