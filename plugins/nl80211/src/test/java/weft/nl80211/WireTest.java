package weft.nl80211;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import weft.core.net.Channel;
import weft.core.net.Rate;
import weft.linux.netlink.Attributes;

/** Messages laid out by hand, with the numbers of linux/nl80211.h. */
class WireTest {
  private static byte[] attribute(int type, byte[]... parts) {
    byte[] value = join(parts);
    ByteBuffer bytes = buffer(4 + (value.length + 3 & ~3));
    return bytes.putShort((short) (4 + value.length)).putShort((short) type).put(value).array();
  }

  private static byte[] u32(int type, int value) {
    return attribute(type, buffer(4).putInt(value).array());
  }

  private static ByteBuffer buffer(int length) {
    return ByteBuffer.allocate(length).order(ByteOrder.nativeOrder());
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Stream.of(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  private static Attributes message(byte[]... parts) {
    byte[] bytes = join(parts);
    return new Attributes(buffer(bytes.length).put(bytes), 0, bytes.length);
  }

  @Test
  void aWideChannelIsKnownByItsCentreAndSurveyedByItsControlChannel() {
    assertThat(
            Wire.described(message(u32(3, 9), u32(38, 5180), u32(159, 3), u32(160, 5210))).tune())
        .isEqualTo(new Observation.Tune(5180, new Channel(5210, 80)));
    assertThat(Wire.described(message(u32(3, 9))).tune()).isNull();
  }

  @Test
  void aSurveyEntryMayCarryOnlyAFrequencyOrANoiseOfZero() {
    long absent = Observation.Survey.ABSENT;
    assertThat(Wire.survey(message(attribute(84, u32(1, 2412), attribute(2, new byte[1])))))
        .isEqualTo(new Observation.Survey(2412, absent, absent, null));
  }

  @Test
  void expectedThroughputStandsInForAMissingBitrate() {
    byte[] expected = u32(27, 30_000);
    assertThat(Wire.station(message(attribute(21, expected, attribute(8, u32(5, 8667))))).rate())
        .isEqualTo(Rate.mbit(866.7));
    assertThat(Wire.station(message(attribute(21, expected))).rate()).isEqualTo(Rate.mbit(30));
    assertThat(Wire.station(message(attribute(21))).rate()).isNull();
  }

  @Test
  void theEndOfAChannelCheckIsNoRadar() {
    assertThat(Wire.event(94, message(u32(38, 5260), u32(168, 0))))
        .isEqualTo(new Observation.RadarFound(Channel.ofNumber(52)));
    assertThat(Wire.event(94, message(u32(38, 5260), u32(168, 1)))).isNull();
  }
}
