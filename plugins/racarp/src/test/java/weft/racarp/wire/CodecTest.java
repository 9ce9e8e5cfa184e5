package weft.racarp.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Channel;
import weft.core.net.Prefix;
import weft.core.report.Row;
import weft.core.wire.Malformed;
import weft.racarp.wire.Message.ReplyAck;
import weft.racarp.wire.Message.RouteError;
import weft.racarp.wire.Message.RouteReply;
import weft.racarp.wire.Message.RouteRequest;
import weft.racarp.wire.Message.Unreachable;

class CodecTest {
  private static final Address A = Address.parse("10.1.1.1");
  private static final Address B = Address.parse("10.1.1.5");
  private static final String REQUEST = "01 28 00 03 00000002 0a010105 00000007 0a010101 fffffffe";
  private static final List<Extension> ALL =
      List.of(
          new Extension.Subtype(),
          new Extension.Metric(true, true, 24, 3, 0xFFFF_FFF0L, A, B),
          new Extension.Wanted(true, 17),
          new Extension.Answers(-5),
          new Extension.Step(A, Channel.ofNumber(36), 711, 900, 1250),
          new Extension.Step(B, null, 256, 1, 1),
          new Extension.Band(A, 2, new Channel(474, 8)),
          new Extension.Token(-1),
          new Extension.Lease(Prefix.parse("10.80.0.0/16"), -2, 9000),
          new Extension.Lengths(List.of(0)));
  private static final List<Message> MESSAGES =
      List.of(
          new RouteRequest(0x30, 255, -1, A, 1, B, 2, ALL),
              new RouteReply(0x40, 31, 3, A, -1, B, 0xFFFF_FFFFL, ALL),
          new RouteError(0x80, List.of(new Unreachable(A, 4)), ALL), new ReplyAck(ALL));

  private static Bytes bytes(String hex) {
    return Bytes.wrap(HexFormat.of().parseHex(hex.replace(" ", "")));
  }

  @Test
  void theFourMessagesHaveTheLayoutOfRfc3561() {
    Map.of(
            REQUEST,
            new RouteRequest(
                RouteRequest.GRATUITOUS | RouteRequest.UNKNOWN_SEQUENCE,
                3,
                2,
                B,
                7,
                A,
                -2,
                List.of()),
            "02 40 18 02 0a010105 00000009 0a010101 00000bb8",
            new RouteReply(RouteReply.ACK_REQUIRED, 24, 2, B, 9, A, 3000, List.of()),
            "03 80 00 02 0a010101 00000001 0a010105 00000002",
            new RouteError(
                RouteError.NO_DELETE,
                List.of(new Unreachable(A, 1), new Unreachable(B, 2)),
                List.of()),
            "04 00",
            new ReplyAck(List.of()))
        .forEach(
            (hex, message) -> {
              assertThat(Codec.decode(bytes(hex))).isEqualTo(message);
              assertThat(Codec.encode(message)).isEqualTo(bytes(hex));
            });
  }

  @Test
  void everyExtensionSurvivesARoundTrip() {
    MESSAGES.forEach(message -> assertThat(Codec.decode(Codec.encode(message))).isEqualTo(message));
  }

  @Test
  void unknownExtensionsAreSkippedOnlyBelow128() {
    assertThat(Codec.decode(bytes(REQUEST + "01 04 000003e8 7f 01 00")))
        .isEqualTo(Codec.decode(bytes(REQUEST)));
    assertThatThrownBy(() -> Codec.decode(bytes(REQUEST + "80 01 00")))
        .isInstanceOf(Malformed.class);
  }

  @Test
  void theDissectorNamesTheSubtypes() {
    assertThat(MESSAGES)
        .extracting(
            message -> new AodvDissector().dissect(Codec.encode(message)).get(0).get("type"))
        .containsExactly("rreq-e", "rrep-e", "rerr-d", "rrep-ack");
    Row request = new AodvDissector().dissect(bytes(REQUEST)).get(0);
    assertThat(
            List.of(request.get("type"), request.get("flags"), request.get("originatorSequence")))
        .containsExactly("rreq", "GU", 4_294_967_294L);
    assertThat(new AodvDissector().dissect(bytes("0300 0000")).get(0).get("type"))
        .isEqualTo("malformed");
  }

  @Property(tries = 3000, seed = "5")
  void damagedBytesAreMalformedOrAMessageThatEncodesAgain(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] damaged = Codec.encode(MESSAGES.get(random.nextInt(4))).toArray();
    for (int i = random.nextInt(4); i >= 0; i--) {
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
    }
    Bytes payload =
        Bytes.wrap(damaged)
            .slice(0, random.nextBoolean() ? damaged.length : random.nextInt(damaged.length));
    if (!"malformed".equals(new AodvDissector().dissect(payload).get(0).get("type"))) {
      Message message = Codec.decode(payload);
      assertThat(Codec.decode(Codec.encode(message))).isEqualTo(message);
    }
  }
}
