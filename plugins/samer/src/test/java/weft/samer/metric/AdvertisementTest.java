package weft.samer.metric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.wire.Malformed;

class AdvertisementTest {
  private static final Advertisement ONE_LINK =
      new Advertisement(Map.of(Address.parse("10.77.0.2"), new Availability(10, 90, true)));

  @Test
  void aLinkTakesSevenBytes() {
    assertThat(ONE_LINK.encode()).isEqualTo(hex("01 0007 0a4d0002 0a 5a 01"));
  }

  @Test
  void anIdleNodeAdvertisesNothing() {
    Advertisement idle = new Advertisement(Map.of(Address.parse("10.77.0.2"), Availability.IDLE));

    assertThat(idle.encode()).isEqualTo(Bytes.EMPTY);
  }

  @Test
  void unknownFieldsAndFlagsAreSkipped() {
    assertThat(Advertisement.decode(hex("09 0002 ffff 01 0007 0a4d0002 0a 5a 81")))
        .isEqualTo(ONE_LINK);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "01",
        "01 0007 0a4d",
        "01 0006 0a4d0002 0a 5a",
        "01 0007 0a4d0002 00 5a 00",
        "01 0007 0a4d0002 0a 65 00"
      })
  void cutFieldsAndImpossibleSharesAreMalformed(String bytes) {
    assertThatThrownBy(() -> Advertisement.decode(hex(bytes))).isInstanceOf(Malformed.class);
  }

  @Test
  void anyNumberOfLinksFitsTheLimit() {
    Map<Address, Availability> links = new HashMap<>();
    for (int i = 0; i < 10_000; i++) {
      links.put(Address.v4(i), new Availability(50, 50, false));
    }

    assertThat(new Advertisement(links).encode().length()).isBetween(30_000, 32 * 1024);
  }

  private static Bytes hex(String digits) {
    return Bytes.wrap(HexFormat.of().parseHex(digits.replace(" ", "")));
  }
}
