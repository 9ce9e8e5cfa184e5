package weft.app.olsrd;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.app.config.ConfigSource;
import weft.app.config.Configuration;
import weft.core.config.Catalog;
import weft.core.config.RouterSettings;
import weft.core.net.LinkType;
import weft.core.net.Scope;
import weft.core.settings.SettingsException;
import weft.core.time.Nanos;
import weft.core.wire.Layout;

class TranslationTest {
  private static final Config DEFAULTS =
      Catalog.load(TranslationTest.class.getClassLoader()).defaults();

  private static final String ROOFTOP =
      """
      # A roof with two radios and a cable
      MainIp 10.9.0.1
      RtTable 111
      RtTableDefault 112
      LinkQualityAlgorithm "etx_ffeth"
      Hna4
      {
        10.9.1.0 255.255.255.0
        10.9.2.128/25
      }
      Hna6 { 2001:db8:9:: 48 }
      Interface "wlan1" "wlan0"
      {
        LinkQualityMult default 0.25
        LinkQualityMult 10.9.0.7 0.5
      }
      Interface "eth0.3" { Mode "ether" Ip4Broadcast 10.9.0.255 }
      InterfaceDefaults { Ip4Broadcast 255.255.255.255 HelloInterval 3.0 }
      LoadPlugin "olsrd_nameservice.so.0.4" { PlParam "name" "roof" }
      LoadPlugin "/usr/lib/olsrd_dyn_gw.so.0.5" { PlParam "Ping" "192.0.2.1" }
      """;

  private static Translation translate(String text) {
    return Translation.of("olsrd.conf", text, DEFAULTS);
  }

  private static Configuration checked(String text) {
    return ConfigSource.ofInterfaces(List.of())
        .check(ConfigFactory.parseString(translate(text).text()));
  }

  @Test
  void interfacesPrefixesTablesAndLayoutAreKept() {
    Configuration result = checked(ROOFTOP);
    RouterSettings router = result.router();
    assertThat(router.interfaces())
        .map(
            one ->
                one.pattern() + " " + one.broadcast() + " " + one.costPercent() + " " + one.type())
        .containsExactly(
            "wlan1 255.255.255.255 400 WIRELESS",
            "wlan0 255.255.255.255 400 WIRELESS",
            "eth0.3 10.9.0.255 100 WIRED");
    assertThat(router.announce())
        .map(Scope::toString)
        .containsExactly("10.9.1.0/24", "10.9.2.128/25", "2001:db8:9::/48");
    assertThat(router.routerId()).hasToString("10.9.0.1");
    assertThat(router.name()).isEqualTo("roof");
    assertThat(router.olsr().layout()).isEqualTo(Layout.ETX_FFETH);
    assertThat(router.olsr().helloNanos()).isEqualTo(6 * Nanos.SECOND);
    assertThat(result.kernel().table()).isEqualTo(111);
    assertThat(result.kernel().defaultTable()).isEqualTo(112);
    assertThat(result.kernel().tableRule()).isFalse();
    assertThat(result.redistribute()).hasSize(1);
    assertThat(result.written().getStringList("gateway.targets")).containsExactly("192.0.2.1");
    assertThat(translate(ROOFTOP).dropped())
        .singleElement()
        .asString()
        .startsWith("line 15: LinkQualityMult 10.9.0.7 0.5: ");
  }

  @Test
  void levelZeroIsCarriedOverWhateverTheAlgorithm() {
    String file = "LinkQualityLevel 0\n" + ROOFTOP;
    assertThat(checked(file).router().olsr().layout()).isEqualTo(Layout.RFC3626);
    assertThat(translate(file).blocking()).isEmpty();
  }

  /** A detected cable would cost 0.1 under etx_ffeth, where olsrd makes it 1. */
  @ParameterizedTest
  @CsvSource({"etx_ffeth, Mode mesh, WIRELESS", "etx_ffeth, '', WIRELESS", "etx_ff, Mode mesh,"})
  void onlyModeEtherMakesALinkCheap(String algorithm, String mode, LinkType type) {
    String file = "Interface eth0 { " + mode + " } LinkQualityAlgorithm " + algorithm;
    assertThat(checked(file).router().interfaces().get(0).type()).isEqualTo(type);
  }

  @Test
  void aFileWithoutInterfacesGetsThemFromTheCommandLineOrALineToFillIn() {
    String file = "InterfaceDefaults { Ip4Broadcast 10.9.0.255 } Hna4 { 10.80.1.0/24 }";
    Translation open = translate(file);
    assertThat(open.complete()).isFalse();
    assertThat(open.text()).contains("FILL IN");
    Translation named = Translation.of("f", file, List.of("wlan0"), DEFAULTS);
    assertThat(named.complete()).isTrue();
    assertThat(named.text()).contains("\"wlan0\" { broadcast = \"10.9.0.255\" }", "10.80.1.0/24");
    assertThat(ConfigFactory.parseString(open.text().replace("# \"wlan0", "\"wlan0")))
        .isEqualTo(ConfigFactory.parseString(named.text()));
    assertThatThrownBy(() -> Translation.of("f", file, List.of("a/b"), DEFAULTS))
        .hasMessageStartingWith("--interface: \"a/b\" is not an interface name");
  }

  @Test
  void aLineMayNameTheThousandsOfTapsOfAVpnServer() {
    String taps = IntStream.range(0, 2000).mapToObj(n -> " \"tap" + n + "\"").collect(joining());
    assertThat(checked("Interface" + taps + "\n{ Mode \"ether\" }").router().interfaces())
        .hasSize(2000)
        .allMatch(tap -> tap.type() == LinkType.WIRED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"[olsrv2]\n  lan 10.80.1.0/24", "[interface=wlan0] # the roof"})
  void theFormatOfOlsrd2IsNamed(String file) {
    assertThatThrownBy(() -> translate("# A roof\n" + file))
        .hasMessageContainingAll("olsrd.conf:2: ", "format of olsrd2", "cannot peer");
  }

  @Test
  void withoutItsOwnTableADefaultRouteStaysInMainAsInOlsrd() {
    var kernel = checked("RtTable 111 RtTablePriority 1000 Interface \"a\" {}").kernel();
    assertThat(kernel.defaultTable()).isEqualTo(254);
    assertThat(kernel.tableRule()).isTrue();
    assertThat(kernel.rulePriority()).isEqualTo(1000);
  }

  @Test
  void aStatusPluginServesNoMoreClientsThanItDid() {
    String file =
        """
        Interface "a" {}
        LoadPlugin "olsrd_txtinfo.so.1.1" {}
        LoadPlugin "olsrd_jsoninfo.so.1.1" { PlParam "accept" "10.0.0.9" PlParam "port" "99" }
        """;
    Config sections = ConfigFactory.parseString("txtinfo {}, jsoninfo {}");
    Config result = ConfigFactory.parseString(Translation.of("f", file, sections).text());
    assertThat(result.getString("txtinfo.listen")).isEqualTo("127.0.0.1:2006");
    assertThat(result.getString("jsoninfo.listen")).isEqualTo("0.0.0.0:99");
    assertThat(result.getStringList("jsoninfo.allow"))
        .containsExactly("127.0.0.0/8", "10.0.0.9/32");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          RtTable 111            | rttable = 111;
          "etx_ffeth"            | 'ETX_FFETH' // as next door
          "wlan1" "wlan0"        | wlan1, wlan0
          "wlan1" "wlan0"        | "wlan1 wlan0"
          10.9.1.0 255.255.255.0 | 10.9.1.0 / 24
          10.9.1.0 255.255.255.0 | "10.9.1.0/255.255.255.0"
          3.0                    | 3
          "name" "roof"          | Name roof
          """)
  void slipsThatLeaveNoDoubtChangeNothing(String right, String slip) {
    assertThat(ROOFTOP).contains(right);
    assertThat(translate(ROOFTOP.replace(right, slip))).isEqualTo(translate(ROOFTOP));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          RtTable 111     | RtTabel 111       | :3: "RtTabel" is not a setting of olsrd; did you mean "RtTable"?
          RtTable 111     | RtTable           | :3: RtTable lacks a value
          RtTable 111     | RtTable 111 112   | :3: "112" is one value too many
          RtTable 111     | TcInterval 2.0    | :3: TcInterval belongs in an Interface block
          RtTable 111     | }                 | :3: this } belongs to no block
          RtTable 111     | config olsrd      | /var/etc/olsrd.conf
          "etx_ffeth"     | "etx_ffeth        | :5: a quote is not closed
          "etx_ffeth"     | "etx_feth"        | did you mean "etx_ffeth"?
          255.255.255.0   | 255.0.255.0       | :8: 255.0.255.0 is not a netmask
          10.9.1.0 255    | 10.9.1.1 255      | :8: 10.9.1.1/24 has host bits set
          /25             | ``                | :9: "10.9.2.128" is not a network
          48 }            | 48                | :11: the block of Hna6 is not closed; add } before line 12
          """)
  void otherSlipsGetTheLineAndTheCause(String right, String slip, String message) {
    assertThatThrownBy(() -> translate(ROOFTOP.replace(right, slip)))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"IpVersion 6", "OlsrPort 699", "LoadPlugin olsrd_secure.so.0.6"})
  void aMeshThatWeftCannotJoinIsCalledSo(String line) {
    Translation result = translate(line + "\n" + ROOFTOP);
    assertThat(result.blocking()).singleElement().asString().startsWith("line 1: " + line);
    assertThat(result.text()).contains("NOT MEET");
  }

  @Property(seed = "11", tries = 400)
  void aDamagedFileIsRefusedWithItsPlaceOrGivesAValidConfiguration(@ForAll long seed) {
    Random random = new Random(seed);
    String marks = "{}\"#/ \n.:09x$\\";
    int at = random.nextInt(ROOFTOP.length() - 3);
    String damaged =
        ROOFTOP.substring(0, at)
            + marks.charAt(random.nextInt(marks.length()))
            + ROOFTOP.substring(at + random.nextInt(4));
    try {
      assertThat(checked(damaged).router().interfaces()).isNotEmpty();
    } catch (SettingsException refused) {
      assertThat(refused.getMessage()).matches("olsrd\\.conf:\\d+: .*");
    }
  }

  @Test
  void theChoiceOfAddressesIsKept() {
    Configuration result =
        checked(
            "SrcIpRoutes yes\nInterface \"eth0:1\" \"eth0\" {}\nInterface \"eth1\" { IPv4Src 10.9.0.7 }");
    assertThat(result.kernel().source().routerId()).isTrue();
    assertThat(result.router().interfaces())
        .map(one -> one.pattern() + " " + one.label() + " " + one.address())
        .containsExactly("eth0 eth0:1 null", "eth1 null 10.9.0.7/32");
  }
}
