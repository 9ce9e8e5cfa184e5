package weft.pcap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.HexFormat;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.core.net.Bytes;
import weft.core.net.Channel;
import weft.core.spectrum.Reading;

class AirtimeMeterTest {
  private static final String AT_54 = "0e000000 106c 3c144001";

  private final AirtimeMeter meter = new AirtimeMeter(Channel.ofNumber(36));

  /** Adds a frame of 1500 bytes, of which only the radiotap header was captured. */
  private boolean add(String fields) {
    byte[] header = Frames.hex(Frames.radiotap(fields));
    return meter.add(Bytes.wrap(header), header.length + 1500);
  }

  private double micros() {
    return ((Reading.Busy) meter.readings(Duration.ofSeconds(1)).get(0)).fraction() * 1e6;
  }

  /** The times are Wireshark's wlan_radio.duration, unless a sum is shown. */
  @ParameterizedTest
  @CsvSource({
    "1 Mbit/s,                     0e000000 1002 3c14a000, 12192",
    "11 Mbit/s short preamble,     0e000000 1216 3c14a000, 1187",
    "6 Mbit/s,                     0e000000 100c 3c144001, 2024",
    "54 Mbit/s,                    0e000000 106c 3c144001, 244",
    "HT MCS 7,                     0a000800 1000 3c144001 7f0007, 224",
    "HT MCS 15 40 MHz short guard, 0a000800 1000 3c144001 7f050f, 83",
    "VHT 780 Mbit/s: 44 + 4 x 4,   0a002000 1000 3c144001 4500 00 04 92000000 00000000, 60",
    "HE 600 Mbit/s: 44 + 2 x 13.6, 0a008000 1000 3c144001 2042 0200 000b 0000 0200 0100, 71",
    "three attempts: 3 x 244,      0e000200 106c 3c144001 02, 732",
    "a second bitmap and padding,  0f0000a0 20080000 00000000 0102030405060708 106c 3c144001 c400, 244"
  })
  void aFrameTakesTheTimeThatTheStandardGives(String name, String fields, double expectedMicros) {
    add(fields);
    assertThat(micros()).as(name).isCloseTo(expectedMicros, within(0.5));
  }

  @Test
  void theFramesOfAnAggregateShareOnePreamble() {
    for (int i = 0; i < 10; i++) {
      add("0a001800 1000 3c144001 7f0007 000000 2a000000 00000000");
    }
    assertThat(micros()).isCloseTo(36 + 10 * 1504 * 8 / 65.0, within(0.5));
  }

  @Test
  void framesOfAnotherChannelDoNotCount() {
    add(AT_54);
    add("0e000000 106c 50144001");
    assertThat(micros()).isCloseTo(244, within(0.5));
  }

  @Test
  void noFramesOrFramesWithoutARateLeaveBusyTimeUnknown() {
    assertThat(meter.readings(Duration.ofSeconds(1))).isEmpty();
    add(AT_54);
    assertThat(add("42000000 10 a1")).isFalse();
    assertThat(meter.readings(Duration.ofSeconds(1))).isEmpty();
  }

  @Test
  void noiseComesFromTheHeader() {
    add("4e000000 106c 3c144001 a1");
    assertThat(meter.readings(Duration.ofSeconds(1))).contains(new Reading.Noise(-95));
  }

  @Property(seed = "1")
  void anyHeaderGivesAFractionOrNothing(
      @ForAll long seed, @ForAll @IntRange(min = 4, max = 120) int length) {
    byte[] content = new byte[length];
    new SplittableRandom(seed).nextBytes(content);
    AirtimeMeter anywhere = new AirtimeMeter(null);
    anywhere.add(Bytes.wrap(Frames.hex(Frames.radiotap(HexFormat.of().formatHex(content)))), 1500);
    assertThat(anywhere.readings(Duration.ofSeconds(1)))
        .filteredOn(Reading.Busy.class::isInstance)
        .allSatisfy(busy -> assertThat(((Reading.Busy) busy).fraction()).isBetween(0.0, 1.0));
  }
}
