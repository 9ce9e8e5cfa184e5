package weft.it.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import weft.app.control.Json;
import weft.it.support.Needs;
import weft.lab.system.Job;
import weft.lab.system.Tool;

/** ns-3's captures, as {@code weft decode} and tshark each read them. */
class AodvCaptureTest {
  private static final List<String> TYPES = List.of("", "rreq", "rrep", "rerr", "rrep-ack");

  @Test
  void everyMessageReadsAsTsharkReadsIt() {
    Needs.tools(Tool.TSHARK);
    String weft = Needs.checkout().resolve("packaging/target/weft/bin/weft").toString();
    for (int i = 0; i < 3; i++) {
      String file = Needs.sharedData("aodv/ns3-aodv-chain-" + i + ".pcap").toString();
      List<String> expected =
          Job.run(
                  Tool.TSHARK.require().toString(),
                  "-n",
                  "-r",
                  file,
                  "-Y",
                  "aodv",
                  "-T",
                  "fields",
                  "-e",
                  "aodv.type",
                  "-e",
                  "aodv.hopcount",
                  "-e",
                  "aodv.orig_ip",
                  "-e",
                  "aodv.orig_seqno",
                  "-e",
                  "aodv.lifetime")
              .checked()
              .lines()
              .map(line -> TYPES.get(line.charAt(0) - '0') + line.substring(1))
              .toList();
      assertThat(expected).hasSizeGreaterThan(10);
      assertThat(
              Job.run(weft, "decode", file, "--json")
                  .checked()
                  .lines()
                  .map(Json::parse)
                  .map(AodvCaptureTest::fields))
          .containsExactlyElementsOf(expected);
    }
  }

  private static String fields(Json message) {
    return String.join(
        "\t",
        List.of("type", "hops", "originator", "originatorSequence", "lifetimeMs").stream()
            .map(key -> message.get("message").get(key).textOr(""))
            .toList());
  }
}
