package weft.pcap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import weft.app.control.Json;
import weft.core.net.Bytes;
import weft.core.report.Refusal;
import weft.pcap.frame.LinkLayer;
import weft.pcap.frame.UdpPacket;

/** Through the real libpcap. */
class DecodeCommandTest {
  /** From 10.0.0.1 to all: an OLSR packet with one HNA message for 10.80.1.0/24. */
  private static final String IP =
      "45000034 00000000 01110000 0a000001 ffffffff 02ba02ba 00200000"
          + " 00180001 04860014 0a000001 ff000007 0a500100 ffffff00";

  private static final String MACS = "ffffffffffff 020000000001";
  private static final String WIFI = "0000" + MACS + "020000000001 0000";
  private static final String SNAP = "aaaa03000000 0800";

  @TempDir Path folder;

  @BeforeAll
  static void needsLibpcap() {
    needs(
        Stream.of(
                "/usr/lib", "/usr/lib64", "/usr/lib/x86_64-linux-gnu", "/usr/lib/aarch64-linux-gnu")
            .flatMap(lib -> Stream.of(Path.of(lib, "libpcap.so.0.8"), Path.of(lib, "libpcap.so.1")))
            .anyMatch(Files::exists),
        "libpcap");
  }

  private static void needs(boolean present, String what) {
    assertThat(present || !"true".equals(System.getenv("CI"))).as("needs " + what).isTrue();
    Assumptions.assumeTrue(present, "needs " + what);
  }

  private static List<String> decode(String... words) throws InterruptedException {
    StringWriter out = new StringWriter();
    DecodeCommand command = new DecodeCommand();
    new CommandLine(command)
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(new StringWriter()))
        .parseArgs(words);
    command.call();
    return out.toString().lines().toList();
  }

  private String save(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("capture"), bytes).toString();
  }

  private static Map<Object, Integer> types(String recording) throws Exception {
    Path file =
        Path.of(System.getProperty("weft.checkout"), "daemon/core/src/test/resources", recording);
    Map<Object, Integer> counts = new HashMap<>();
    for (String line : decode("--json", file.toString())) {
      counts.merge(
          ((Map<?, ?>) Json.parseObject(line).get("message")).get("type"), 1, Integer::sum);
    }
    return counts;
  }

  @Test
  void linkLocalPacketsAreDecodedAndThoseOfAnOlsrdForIpv6AreNot() throws Exception {
    String frame =
        MACS
            + "86dd 60000000 00201101 fe800000000000000000000000000001"
            + " ff020000000000000000000000000001 %s 00200000 %s0001 04860014 fe000001 ff000007 0a500100 ffffff00";
    assertThat(decode(save(Frames.pcap(1, Frames.hex(frame.formatted("1a2a1a2a", "010b"))))))
        .satisfiesExactly(
            line -> assertThat(line).contains("fe80::1 > ff02::1 Multicast copy=false"),
            line -> assertThat(line).contains("HNA originator=254.0.0.1", "10.80.1.0/24"));
    assertThat(decode(save(Frames.pcap(1, Frames.hex(frame.formatted("02ba02ba", "0018"))))))
        .isEmpty();
  }

  static Stream<Object[]> layers() {
    return Stream.of(
        new Object[] {1, MACS + "0800"},
        new Object[] {1, MACS + "8100 000a 0800"},
        new Object[] {113, "0001 0001 0006 0200000000010000 0800"},
        new Object[] {276, "0800 0000 00000002 0001 01 06 0200000000010000"},
        new Object[] {101, ""},
        new Object[] {105, "0800" + WIFI + SNAP},
        // An A-MSDU; then 802.11s, with four addresses and one more in the mesh header.
        new Object[] {105, "8800" + WIFI + "8000" + MACS + "003c" + SNAP},
        new Object[] {105, "8803" + WIFI + "020000000001 0001 011f00000000 020000000009" + SNAP},
        new Object[] {127, Frames.radiotap("02000000 20") + "8800" + WIFI + "0000 0000" + SNAP});
  }

  @ParameterizedTest
  @MethodSource("layers")
  void findsTheMessageUnderEachLinkLayerInBothFormats(int linkType, String header)
      throws Exception {
    byte[] frame = Frames.hex(header + IP + "deadbeef");
    for (byte[] file : List.of(Frames.pcap(linkType, frame), Frames.pcapng(linkType, frame))) {
      assertThat(decode(save(file)))
          .singleElement()
          .asString()
          .startsWith("00:00:01.500000 10.0.0.1 > 255.255.255.255 HNA originator=10.0.0.1")
          .endsWith("networks=[10.80.1.0/24]");
    }
    LinkLayer layer = LinkLayer.of(linkType).orElseThrow();
    for (int length = 0; length < frame.length - 4; length++) {
      assertThat(
              layer.packets(Bytes.wrap(frame).slice(0, length)).stream()
                  .flatMap(ip -> UdpPacket.of(ip).stream()))
          .noneMatch(UdpPacket::whole);
    }
  }

  /** The counts are tshark's. */
  @Test
  void findsEveryMessageInARecordingOfOlsrd() throws Exception {
    assertThat(types("olsrd/olsrd-etx_ff.pcap"))
        .isEqualTo(Map.of("LQ_HELLO", 169, "LQ_TC", 208, "MID", 98, "HNA", 76, "NAMES", 50));
  }

  @Test
  void anEncryptedFrameIsPassedOver() throws Exception {
    assertThat(decode(save(Frames.pcap(105, Frames.hex("0840" + WIFI + SNAP + IP))))).isEmpty();
  }

  @Test
  void troubleIsOneLineWithItsCause() throws IOException {
    byte[] whole = Frames.pcap(101, Frames.hex(IP));
    assertThatThrownBy(() -> decode(save(Arrays.copyOf(whole, 50))))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("truncated");
    assertThatThrownBy(() -> decode(save(new byte[99])))
        .hasMessageContaining("name a pcap or pcapng file");
    assertThatThrownBy(() -> decode(save(Frames.pcap(9, new byte[9]))))
        .hasMessageContaining("link type 9");
    assertThatThrownBy(() -> decode("absent.pcap")).hasMessageContaining("is no file");
  }

  @Test
  void aMissingLibraryIsNamed() throws IOException {
    String file = save(Frames.pcap(101, Frames.hex(IP)));
    System.setProperty("org.pcap4j.core.pcapLibName", "libabsent.so");
    try {
      assertThatThrownBy(() -> decode(file)).hasMessageContaining("install libpcap");
    } finally {
      System.clearProperty("org.pcap4j.core.pcapLibName");
    }
  }
}
