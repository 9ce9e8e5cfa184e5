package weft.app.config;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import weft.app.log.LogLevel;
import weft.core.config.InterfaceSettings;
import weft.core.net.LinkType;
import weft.core.net.Scope;
import weft.core.settings.SettingsException;

class ConfigSourceTest {
  private static final String RADIO = "interfaces { wlan0 {} }\n";

  @TempDir Path folder;

  private Configuration load(byte[] bytes) throws IOException {
    return ConfigSource.ofFile(Files.write(folder.resolve("weft.conf"), bytes)).load();
  }

  private Configuration load(String text) throws IOException {
    return load(text.getBytes(UTF_8));
  }

  /** The shipped example with each commented setting turned on. */
  private String fullExample() throws IOException {
    Files.writeString(folder.resolve("key1"), "a secret of some length\n");
    return Files.readString(Path.of(System.getProperty("weft.checkout"), "conf/weft.conf"))
        .replaceAll("(?m)^( *)#(?=\\S)", "$1")
        .replace("/etc/weft/key1", "key1");
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        mistake("mdoe = olsr", ":2: mdoe: unknown key; did you mean \"mode\"?"),
        mistake("mode = oslr", "did you mean \"olsr\"?"),
        mistake("control.sokcet = x", ":2: control.sokcet: unknown key; did you mean \"socket\"?"),
        mistake("log.level = loud", ":2: log.level: \"loud\" is unknown; choose from"),
        mistake("restart.hold = 30", "restart.hold: \"30\" is not a duration"),
        mistake("announce = [fd00::/64]", ":2: this value needs quotes; write \"fd00::/64\""),
        mistake("announce = [::/0 from fd00::/8]", "write \"::/0 from fd00::/8\""),
        mistake("announce = [10.0.0.0/8, 2001:db8::/32]", "write \"2001:db8::/32\""),
        mistake("http.listen = 127.0.0.1:9090", "write \"127.0.0.1:9090\""),
        mistake("http.listen: localhost:9090", "write \"localhost:9090\""),
        mistake("http.listen = [::1]:9090", "write \"[::1]:9090\""),
        mistake("interfaces { wg* {} }", ":2: this value needs quotes; write \"wg*\""),
        mistake("name = \"roof", ":2: a quote is never closed"),
        mistake("mode =\n\n# a comment\nname = a", ":2: nothing follows \"mode =\""),
        mistake("olsr {", "the file ends too early"),
        mistake("}", ":2: this } closes nothing"),
        mistake("mode olsr\n\n# mode olsr\nname = a", ":2: \"mode olsr\" has no value"),
        mistake("limits.nodes = 20,000", ":2: \"000\" has no value"),
        mistake("limits.nodes = 20.000", ":2: limits.nodes: 20.000 could mean thousands"),
        mistake("state-dir = '/srv/weft'", ":2: state-dir: only a shell understands"),
        mistake("control.socket = ~/weft.sock", "write the full path"),
        mistake("interfaces { wlan1 }", "\"wlan1\" has no value"),
        mistake("name = ${NO_SUCH_THING}", ":2: ${NO_SUCH_THING} is not set"),
        mistake("include \"absent.conf\"", "include \"absent.conf\": no such file"),
        mistake("include \"weft.conf\"", "does one include itself?"),
        mistake("include url(\"file:///dev/null\")", "only files can be included"),
        mistake("include \"file:///dev/null\"", "only files can be included"),
        mistake("include classpath(\"reference.conf\")", "only files can be included"),
        mistake("announce = " + "[".repeat(100_000), "nested too deeply"),
        mistake("\0\1\2", "not a text file"),
        mistake("#".repeat(UserFiles.MAX_BYTES), "over the limit of 4 MiB"),
        mistake("control.socket = /" + "x".repeat(120), "choose a shorter one"),
        mistake("state-dir = \"\"", "state-dir: the path is empty"),
        mistake("gateway.interface = eth0", "list addresses beyond it in gateway.targets"),
        mistake("gateway.targets = [example.org]", "is not an IP address"),
        mistake("gateway.targets = [127.0.0.1]", "cannot lie beyond an uplink"),
        mistake("redistribute = [{ protocol = static }]", "within: a value is missing"),
        mistake("redistribute = [{ within = 10.0.0.0/8, protocol = statc }]", "\"static\"?"));
  }

  private static Arguments mistake(String line, String expected) {
    return Arguments.of(expected, line);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("mistakes")
  void aMistakeGivesOneLineWithTheFileAndTheCure(String expected, String line) {
    assertThatThrownBy(() -> load(RADIO + line + "\n"))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("weft.conf")
        .hasMessageContaining(expected)
        .hasMessageNotContaining("\n");
  }

  @Test
  void theExampleIsValidAsShippedAndWithEverythingTurnedOn() throws IOException {
    Path shipped = Path.of(System.getProperty("weft.checkout"), "conf/weft.conf");
    assertThat(ConfigSource.ofFile(shipped).load().router().modeName()).isEqualTo("olsr");

    Configuration full = load(fullExample());
    assertThat(full.router().interfaces())
        .extracting(InterfaceSettings::pattern)
        .containsExactly("wlan0", "wlan1", "eth0.10", "wg*");
    assertThat(full.router().announce()).contains(Scope.parse("2001:db8:1::/48"));
    assertThat(full.gateway().targets()).hasSize(2);
    assertThat(full.redistribute()).hasSize(1);
    assertThat(full.router().auth().keys()).containsOnlyKeys(1);
  }

  @Test
  void theExampleReadsTheSameHoweverAnEditorSavedIt() throws IOException {
    String text = fullExample();
    Configuration clean = load(text);
    String windows = text.replace("\n", "\r\n");
    for (byte[] saved :
        List.of(
            ("\uFEFF" + text).getBytes(UTF_8),
            windows.getBytes(UTF_8),
            text.replace('\n', '\r').getBytes(UTF_8),
            text.getBytes(UTF_16),
            text.getBytes(UTF_16BE),
            ("\uFEFF" + windows).getBytes(UTF_16LE),
            text.replaceAll("\"([^\"\n]*)\"", "\u201C$1\u201D").getBytes(UTF_8))) {
      assertThat(load(saved).written()).isEqualTo(clean.written());
    }
  }

  @Test
  void letterCaseAndUnitSpellingsInValuesDoNotMatter() throws IOException {
    String text = fullExample();
    Configuration clean = load(text);
    for (String rate : List.of("54Mbps", "54 MBIT/S", "54000 kbit/s", "0.054 Gbit/s")) {
      Configuration other =
          load(
              text.replace("54 Mbit/s", rate)
                  .replace("= olsr", "= OLSR")
                  .replace("= wired", "= Wired")
                  .replace("= static", "= STATIC")
                  .replace("db8", "DB8"));
      assertThat(other.router().modeName()).isEqualTo("olsr");
      assertThat(other.router().interfaces()).isEqualTo(clean.router().interfaces());
      assertThat(other.router().announce()).isEqualTo(clean.router().announce());
      assertThat(other.redistribute()).isEqualTo(clean.redistribute());
    }
    Configuration spelled = load(RADIO + "log.level = DEBUG\nrestart.hold = 0.5 Minutes");
    assertThat(spelled.logLevel()).isEqualTo(LogLevel.DEBUG);
    assertThat(spelled.restartHold()).isEqualTo(Duration.ofSeconds(30));
  }

  @Test
  void anUnquotedVlanNameIsOneInterface() throws IOException {
    assertThat(
            load("interfaces {\neth0 {}\neth0.10 {}\n}\ninterfaces.eth0.20 = {}")
                .router()
                .interfaces())
        .map(InterfaceSettings::pattern)
        .containsExactly("eth0", "eth0.10", "eth0.20");
    assertThat(load("interfaces { eth0.10 { type = wired } }").router().interfaces())
        .singleElement()
        .returns("eth0.10", InterfaceSettings::pattern)
        .returns(LinkType.WIRED, InterfaceSettings::type);
  }

  @Test
  void includesAndRelativePathsStartAtTheFilesFolder() throws IOException {
    Files.write(folder.resolve("radios.conf"), RADIO.getBytes(UTF_16));
    Configuration loaded = load("include \"radios.conf\"\nstate-dir = state");
    assertThat(loaded.router().interfaces()).hasSize(1);
    assertThat(loaded.stateDir()).isEqualTo(folder.resolve("state"));
  }

  @Test
  void aMistakeInAnIncludedFileNamesThatFile() throws IOException {
    Files.writeString(folder.resolve("more.conf"), "\n\nmode = [");
    assertThatThrownBy(() -> load(RADIO + "include \"more.conf\""))
        .hasMessageContaining("more.conf:3");
  }

  @Test
  void aFileThatIsEmptyMissingOrAFolderIsNamed() {
    assertThatThrownBy(() -> load("")).hasMessageContaining("weft.conf: no interface is named");
    assertThatThrownBy(() -> ConfigSource.ofFile(folder.resolve("absent")).load())
        .hasMessageContaining("absent: no such file");
    assertThatThrownBy(() -> ConfigSource.ofFile(folder).load())
        .hasMessageContaining("is a directory");
  }

  @Test
  void interfacesOnTheCommandLineNeedNoFile() {
    assertThat(
            ConfigSource.ofInterfaces(List.of("wlan1", "eth0.10", "wg*"))
                .load()
                .router()
                .interfaces())
        .extracting(InterfaceSettings::pattern)
        .containsExactly("wlan1", "eth0.10", "wg*");
    assertThatThrownBy(() -> ConfigSource.ofInterfaces(List.of("weft.conf")).load())
        .hasMessageContaining("did you mean --config weft.conf?");
  }

  @Test
  void anAbsentInterfaceIsComparedWithThoseThatAreNotInUse() throws IOException {
    List<InterfaceSettings> configured =
        load("interfaces { wlan0 {}, wlna1 {}, \"wg*\" {} }").router().interfaces();
    assertThat(AbsentInterfaces.warnings(configured, List.of("lo", "wlan0", "wlan1")))
        .containsOnlyKeys("wlna1")
        .extractingByKey("wlna1")
        .asString()
        .endsWith("did you mean \"wlan1\"?");
  }

  @Test
  void theCommandLineMayNamePrefixesAndARestartKeepsThem() {
    ConfigSource source = ConfigSource.ofInterfaces(List.of("wlan0"), List.of("fd77::/64"));
    assertThat(source.load().router().addressFrom())
        .map(Object::toString)
        .containsExactly("fd77::/64");
    assertThat(source.arguments()).containsExactly("wlan0", "--address-from=fd77::/64");
  }
}
