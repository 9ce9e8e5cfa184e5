package weft.app.hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Address;
import weft.core.report.Row;

class HostsFileTest {
  @TempDir Path folder;

  private static List<Row> nodes(String... names) {
    return IntStream.range(0, names.length)
        .mapToObj(
            i ->
                new Row()
                    .node("node", Address.parse("10.0.0." + (i + 1)), names[i])
                    .put("addresses", List.of("10.0.0." + (i + 1))))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<b>x</b>",
        "x\n10.6.6.6 bank",
        "x\n",
        "x\ry",
        "\u001b[2Jx",
        "x y",
        "x\ty",
        "x#y",
        "x\u2028y",
        "10.6.6.6",
        "a..b",
        "LocalHost"
      })
  void whatIsNoHostNameIsLeftOut(String name) throws IOException {
    Path file = folder.resolve("hosts");
    new HostsFile(new HostsSettings(file, "")).update(nodes("roof", name, "mast"));
    assertThat(Files.readAllLines(file).stream().skip(1))
        .containsExactly("10.0.0.1\troof", "10.0.0.3\tmast");
  }

  @Test
  void theFileIsReplacedOnlyWhenItWouldDiffer() throws IOException {
    Path file = folder.resolve("new/hosts");
    HostsFile hosts = new HostsFile(new HostsSettings(file, ".mesh"));
    hosts.prepare();
    hosts.update(nodes("roof", "mast.mesh"));
    Object first = Files.getAttribute(file, "unix:ino");
    HostsFile restarted = new HostsFile(new HostsSettings(file, ".mesh"));
    restarted.prepare();
    restarted.update(nodes("roof", "mast.mesh"));
    assertThat(Files.getAttribute(file, "unix:ino")).isEqualTo(first);
    assertThat(file).content().endsWith("10.0.0.1\troof.mesh\n10.0.0.2\tmast.mesh\n");

    restarted.update(nodes("roof"));
    assertThat(Files.getAttribute(file, "unix:ino")).isNotEqualTo(first);
    assertThat(file).content().doesNotContain("mast");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-r--r--");
    assertThat(file.getParent().toFile().list()).containsExactly("hosts");
  }

  @Test
  void somebodyElsesFileIsNotTakenOver() throws IOException {
    Path file = Files.writeString(folder.resolve("hosts"), "10.0.0.9 printer\n");
    assertThatThrownBy(new HostsFile(new HostsSettings(file, ""))::prepare)
        .hasMessageContaining("something else");
    assertThat(file).hasContent("10.0.0.9 printer");
  }
}
