package weft.racarp.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import weft.core.net.Address;
import weft.core.net.Bytes;

class IpPacketTest {
  private static final Address ROUTER = Address.parse("10.77.0.1");
  private static final String ECHO =
      "4500001d 00000000 40010000 0a500102 0a4d0909 0800f7ff00000000ab";

  private static Bytes bytes(String hex) {
    return Bytes.wrap(HexFormat.of().parseHex(hex.replace(" ", "")));
  }

  /** RFC 1071: the 16-bit words of a checked span add up to a multiple of 65535. */
  private static long sum(Bytes span) {
    long sum = 0;
    for (int i = 0; i < span.length(); i++) {
      sum += span.at(i) * (i % 2 == 0 ? 256L : 1);
    }
    return sum % 65_535;
  }

  @Test
  void theErrorGoesToTheSourceQuotesThePacketAndHasRightChecksums() {
    Bytes error = IpPacket.parse(bytes(ECHO)).unreachable(ROUTER);
    assertThat(error.slice(12, 22)).isEqualTo(bytes("0a4d0001 0a500102 0301"));
    assertThat(error.slice(28, error.length())).isEqualTo(bytes(ECHO));
    assertThat(sum(error.slice(0, 20))).isZero();
    assertThat(sum(error.slice(20, error.length()))).isZero();
  }

  @Test
  void errorsLaterFragmentsAndPacketsFromNowhereGetNoError() {
    for (String hex :
        List.of(
            ECHO.replace("0800f7ff", "0b00f4ff"),
            ECHO.replace(" 00000000 ", " 000000b9 "),
            ECHO.replace("0a500102", "00000000"))) {
      assertThat(IpPacket.parse(bytes(hex)).unreachable(ROUTER)).isNull();
    }
  }

  @Test
  void multicastIpv6AndStubsStartNoSearch() {
    for (String hex :
        List.of(ECHO.replace("0a4d0909", "e00000fb"), ECHO.replace("4500", "6000"), "4500")) {
      assertThat(IpPacket.parse(bytes(hex))).isNull();
    }
  }
}
