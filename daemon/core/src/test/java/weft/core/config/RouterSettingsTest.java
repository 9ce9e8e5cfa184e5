package weft.core.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.settings.SettingsException;
import weft.core.settings.UserText;

class RouterSettingsTest {
  private static final Catalog CATALOG = Catalog.load(RouterSettingsTest.class.getClassLoader());

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      mdoe = ett                                | :2: mdoe: unknown key; did you mean "mode"?
      mode = et                                 | :2: mode: "et" is not a mode; did you mean "ett"?
      olsr.willingness = 9                      | :2: olsr.willingness: 9 is out of range
      olsr = 3                                  | :2: olsr: this is a section
      olsr.hello-interval = 2                   | write a number and a unit
      interfaces.wlan0.chanel = 1               | interfaces.wlan0.chanel: unknown key; did you mean "channel"?
      interfaces.wlan0.rate = 54                | is not a rate
      interfaces.wlan0.rate = "5 MB/s"          | could mean bytes or bits
      interfaces.wlan0.channel = 20             | 20 is not a Wi-Fi channel
      interfaces.channel = 6                    | this belongs to one interface
      interfaces.a-name-that-is-too-long {}     | not an interface name
      interfaces { "eth*:0" {} }                | not an interface name
      interfaces { "eth0:0" {}, eth0 {} }       | eth0 is named twice
      interfaces.wg0.address = "fd00::/8"       | cannot hold a mesh address
      interfaces.wg0.peers = ["224.0.0.1"]      | cannot be a neighbour
      interfaces.wg0 { peers = "10.0.0.2", broadcast = "10.0.0.255" } | keep one of the two
      announce = ["10.80.1.1/24"]               | write 10.80.1.0/24 or 10.80.1.1/32
      announce = ["127.0.0.0/8"]                | no node would route
      router-id = "fd00::1"                     | OLSR runs over IPv4
      name = "<b>"                              | not a host name
      address-from = "10.77.0.0/31"             | cannot hold the nodes' addresses
      address-from = "fe80::/64"                | cannot hold the nodes' addresses
      address-from = "254.1.0.0/16"             | cannot hold the nodes' addresses
      address-from = ["fd00::/64", "fd01::/64"] | keep one prefix of each
      interfaces.wg0.peers = ["fd00::1"]        | cannot be a neighbour
      """)
  void aMistakeIsNamedWithItsLineAndCure(String line, String error) {
    assertThatThrownBy(() -> CATALOG.read("\n" + line))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(error);
  }

  @Test
  void caseAndUnitSpellingsDoNotMatter() {
    RouterSettings plain =
        CATALOG.read(
            "mode = ett, olsr.tc-interval = 2s, interfaces.w { type = wired, rate = 54M, channel = 36 }");
    RouterSettings other =
        CATALOG.read(
            "mode = ETT, olsr.tc-interval = 2000 MSec, interfaces.w { type = Wired, rate = 54000 KBit/s, channel = 5.18 GHz }");
    assertThat(other).usingRecursiveComparison().ignoringFields("mode").isEqualTo(plain);
    assertThat(plain.interfaces().get(0).rate().bitsPerSecond()).isEqualTo(54_000_000);
  }

  @Test
  void anUnquotedVlanNameWorksWithOrWithoutItsParent() {
    assertThat(names("interfaces {\neth0.10 { type = wired }\neth0.20 {\n}\n}"))
        .containsExactly("eth0.10", "eth0.20");

    assertThat(names("interfaces {\neth0.10 {}\neth0 { type = wired }\n}"))
        .containsExactly("eth0", "eth0.10");
  }

  @Test
  void anExactNameComesBeforePatternsAndNoPatternCoversLoopback() {
    assertThat(names("interfaces {\n\"wg*\" {}\n\"*\" {}\nwg0 {}\n}"))
        .containsExactly("wg0", "wg*", "*");
    InterfaceSettings all = CATALOG.read("interfaces.\"*\" {}").interfaces().get(0);
    assertThat(Stream.of("lo", "wlan0", "a.b").filter(all::matches))
        .containsExactly("wlan0", "a.b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void textReadsTheSameInAnyEncodingWithOrWithoutAMark(String charset) {
    for (String mark : List.of("", "\uFEFF")) {
      assertThat(
              UserText.decode((mark + "# é\r\nmode = ett\r\n").getBytes(Charset.forName(charset))))
          .isEqualTo("# é\nmode = ett\n");
    }
  }

  private static List<String> names(String text) {
    return CATALOG.read(text).interfaces().stream().map(InterfaceSettings::pattern).toList();
  }
}
