package weft.core.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.Prefix;
import weft.core.time.Nanos;

class CodecTest {
  @Property(seed = "1")
  void aPacketOfAnyMessagesReadsBack(@ForAll long seed) {
    Random random = new Random(seed);
    Packet packet = new Packet(random.nextInt(0x10000), Samples.some(random, 6, Samples::message));
    assertThat(Packet.decode(packet.encode())).isEqualTo(packet);
  }

  @Property(seed = "1")
  void olsrBodiesReadBack(@ForAll long seed) {
    Random random = new Random(seed);
    Hello hello = Samples.hello(random);
    assertThat(Hello.decode(hello.encode())).isEqualTo(hello);
    Tc tc = Samples.tc(random);
    assertThat(Tc.decode(tc.encode())).isEqualTo(tc);
    Mid mid = new Mid(Samples.some(random, 9, Samples::address));
    assertThat(Mid.decode(mid.encode())).isEqualTo(mid);
    Hna hna = new Hna(Samples.some(random, 9, Samples::prefix));
    assertThat(Hna.decode(hna.encode())).isEqualTo(hna);
    Names names = Samples.names(random);
    assertThat(Names.decode(names.encode())).isEqualTo(names);
  }

  @Test
  void textThatIsNotUtf8DoesNotGrow() {
    Bytes latin1 = Bytes.wrap(new byte[] {'S', (byte) 0xFC, 'd'});
    assertThat(new WireReader(latin1).text(3)).isEqualTo("S?d");
  }

  @Property(seed = "1")
  void extensionsAndProbesReadBack(@ForAll long seed) {
    Random random = new Random(seed);
    WeftHello hello = Samples.weftHello(random);
    assertThat(WeftHello.decode(hello.encode())).contains(hello);
    Probe probe = Samples.probe(random);
    assertThat(ProbeCodec.decode(ProbeCodec.encode(probe))).contains(probe);
    Advert advert = Samples.advert(random);
    WireWriter joined = new WireWriter();
    for (AdvertPart part : AdvertPart.split(1, 2, AdvertCodec.encode(advert))) {
      assertThat(part.encode().length()).isLessThanOrEqualTo(Message.FLOODED_BODY_LIMIT);
      joined.bytes(AdvertPart.decode(part.encode()).orElseThrow().piece());
    }
    assertThat(AdvertCodec.decode(joined.toBytes())).isEqualTo(advert);
  }

  @Property(seed = "1")
  void fieldsOfALaterReleaseAreSkipped(@ForAll long seed) {
    Advert advert = Samples.advert(new Random(seed));
    WireWriter later = new WireWriter();
    Field.write(later, 200, new WireWriter().text("news"));
    assertThat(AdvertCodec.decode(later.bytes(AdvertCodec.encode(advert)).toBytes()))
        .isEqualTo(advert);
  }

  @Property(seed = "1", tries = 5000)
  void noBytesMakeADecoderThrowAnythingButMalformed(@ForAll long seed, @ForAll byte[] noise) {
    Random random = new Random(seed);
    List<Bytes> inputs =
        List.of(
            Bytes.wrap(noise),
            Samples.damaged(
                random, new Packet(1, Samples.some(random, 4, Samples::message)).encode()),
            Samples.damaged(random, Samples.message(random).body()),
            Samples.damaged(random, AdvertCodec.encode(Samples.advert(random))),
            Samples.damaged(random, ProbeCodec.encode(Samples.probe(random))));
    List<Function<Bytes, Object>> decoders =
        List.of(
            Packet::decode,
            Hello::decode,
            Tc::decode,
            Mid::decode,
            Hna::decode,
            Names::decode,
            WeftHello::decode,
            AdvertPart::decode,
            AdvertCodec::decode,
            ProbeCodec::decode,
            bytes -> Signature.find(Ports.OLSR, bytes));
    for (Bytes input : inputs) {
      for (Function<Bytes, Object> decoder : decoders) {
        try {
          assertThat(decoder.apply(input)).isNotNull();
        } catch (Malformed expected) {
          assertThat(expected).hasMessageMatching(".+");
        }
      }
      assertThat(new OlsrDissector().dissect(input)).allMatch(row -> row.get("type") != null);
      assertThat(new ProbeDissector().dissect(input)).isNotEmpty();
    }
  }

  @Property(seed = "1", tries = 200)
  void aSignatureComesOffAsItWentOn(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int keys, @ForAll boolean olsr) {
    Bytes content = new Packet(1, Samples.some(new Random(seed), 3, Samples::message)).encode();
    int port = olsr ? Ports.OLSR : 654;
    Bytes signed =
        Signature.append(
            new Datagram("wlan0", Address.BROADCAST, port, content),
            () -> new Signature.Header(Address.v4(1), 77),
            seed,
            7,
            IntStream.range(0, keys).boxed().toList(),
            (id, bytes) -> Bytes.wrap(new byte[Signature.MAC_BYTES]));
    assertThat(Signature.find(port, signed).orElseThrow().content()).isEqualTo(content);
    assertThat(signed.length() - content.length()).isLessThanOrEqualTo(Signature.overhead(keys));
    if (olsr) {
      assertThat(Packet.decode(signed).messages())
          .last()
          .returns(Message.WEFT_SIGNATURE, Message::type)
          .returns(77, Message::sequence);
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 0x05, 2", "20, 0x48, 20", "300, 0x2C, 288", "6, 0x86, 6", "15, 0xE7, 15"})
  void timesHaveTheCodesOfOlsrdAndTheRfc(long seconds, int code, long readBack) {
    assertThat(TimeByte.encode(seconds * Nanos.SECOND)).isEqualTo(code);
    assertThat(TimeByte.decode(code)).isEqualTo(readBack * Nanos.SECOND);
  }

  @Test
  void aSmartGatewaysMaskIsADefaultRoute() {
    Bytes body = new WireWriter().u32(0).u8(0).u8(7).u8(0x4B).u8(0x4C).toBytes();
    assertThat(Hna.decode(body).networks()).containsExactly(Prefix.parse("0.0.0.0/0"));
  }

  @Test
  void costsFollowOlsrdsArithmetic() {
    assertThat(new Quality(Layout.ETX_FF, 255, 255).cost()).isEqualTo(1024);
    assertThat(new Quality(Layout.ETX_FFETH, 254, 254).cost()).isEqualTo(1024);
    assertThat(new Quality(Layout.ETX_FFETH, 255, 255).cost()).isEqualTo(102);
    // RACARP's example: three of five each way is an ETX of 2.78.
    assertThat(new Quality(Layout.ETX_FF, 153, 153).cost() / 1024.0).isCloseTo(2.78, within(0.005));
  }
}
