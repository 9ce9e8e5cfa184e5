package weft.core.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
  @Property(seed = "1")
  void textReadsAsTheJdkReadsIt(@ForAll @Size(8) List<@IntRange(max = 3) Integer> groups)
      throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(16);
    groups.forEach(group -> bytes.putShort((short) (group < 2 ? 0 : group * 0x321)));
    Address address = Address.of(bytes.array());
    assertThat(InetAddress.getByName("[" + address + "]").getAddress()).isEqualTo(bytes.array());
    assertThat(Address.parse(address.toString())).isEqualTo(address);
  }

  /** The examples of RFC 5952, section 4. */
  @ParameterizedTest
  @CsvSource({
    "2001:0db8::0001, 2001:db8::1",
    "2001:db8::1:1:1:1:1, 2001:db8:0:1:1:1:1:1",
    "2001:0:0:1:0:0:0:1, 2001:0:0:1::1",
    "2001:DB8:0:0:1:0:0:1, 2001:db8::1:0:0:1"
  })
  void ipv6IsWrittenCanonically(String written, String canonical) {
    assertThat(Address.parse(written)).hasToString(canonical);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "10.1", "10.0.0.256", "010.0.0.1", "1::2::3", "1:2:3", "example.org", ":::"})
  void whatIsNoLiteralIsRefused(String text) {
    assertThatThrownBy(() -> Address.parse(text)).hasMessageContaining("is not an IP address");
  }

  @ParameterizedTest
  @CsvSource({
    "1, 3, true",
    "1, 5, false",
    "1, 6, false",
    "36, 40, false",
    "42/80, 48, true",
    "42/80, 52, false"
  })
  void channelsOverlapByTheirBands(String a, String b, boolean overlap) {
    assertThat(Channel.parse(a).overlaps(Channel.parse(b))).isEqualTo(overlap);
  }
}
