package weft.slca.bulletin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import weft.core.graph.Graph;
import weft.core.graph.Vertex;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.time.Nanos;
import weft.slca.reservation.Conversation;
import weft.slca.reservation.Reservation;
import weft.slca.reservation.Terms;

class BulletinTest {
  private static final Address NODE = Address.parse("10.77.0.1");
  private static final Exit EXIT = new Exit(Address.parse("10.77.0.2"), 1, 2);

  /** Spelt out from the layout in the package comment. */
  private static final String WIRE =
      "01 0007"
          + " 01 0027 0000002a 000003e8 00002710 00000000004c4b40 03 0000001e 11 0000 138c"
          + " 04 0a4d0001 0a4d0006"
          + " 02 0015 0a4d0002 0001 0002 000009c4 00000009 04 18 0a5001"
          + " 03 0008 0a4d0001 0000002a";

  private static final Bulletin BULLETIN =
      new Bulletin(
          7,
          List.of(claim(42, "10.77.0.1", "10.77.0.6")),
          List.of(new Bulletin.Load(EXIT, Prefix.parse("10.80.1.0/24"), 9, 2_500_000)),
          List.of(new Reservation.Key(NODE, 42)));

  private final List<Address> complaints = new ArrayList<>();
  private final Board board = new Board((node, malformed) -> complaints.add(node));

  @Test
  void theWireFormatIsTheDocumentedOne() {
    assertThat(BulletinCodec.encode(BULLETIN)).isEqualTo(bytes(WIRE));
    assertThat(BulletinCodec.decode(NODE, bytes(WIRE))).isEqualTo(BULLETIN);
  }

  @Test
  void fieldsOfLaterVersionsAreSkipped() {
    assertThat(BulletinCodec.decode(NODE, bytes(WIRE + "63 0002 ffff"))).isEqualTo(BULLETIN);
  }

  @Test
  void theLargestBulletinFitsAnAdvertisement() {
    List<Bulletin.Claim> claims =
        IntStream.range(0, Bulletin.MAX_RESERVATIONS)
            .mapToObj(id -> claim(id, "fd00::1", "fd00::2"))
            .toList();
    Bulletin.Load load = new Bulletin.Load(EXIT, Prefix.parse("fd00::2/128"), 1, 1000);
    Bulletin largest =
        new Bulletin(
            0,
            claims,
            Collections.nCopies(Bulletin.MAX_LOADS, load),
            claims.stream().map(claim -> claim.reservation().key()).toList());

    assertThat(BulletinCodec.encode(largest).length()).isLessThanOrEqualTo(32 * 1024);
    assertThat(BulletinCodec.decode(NODE, BulletinCodec.encode(largest))).isEqualTo(largest);
  }

  @Property(tries = 2000, seed = "1")
  void damagedBytesAreEitherSoundOrReported(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] damaged = bytes(WIRE).toArray();
    random
        .ints(1 + random.nextInt(3), 0, damaged.length)
        .forEach(at -> damaged[at] = (byte) random.nextInt());
    Bytes cut =
        Bytes.wrap(damaged)
            .slice(0, damaged.length - random.nextInt(2) * random.nextInt(damaged.length));
    complaints.clear();

    Bulletin read =
        new Board((node, malformed) -> complaints.add(node)).read(graph(cut), 0).bulletins().get(0);

    assertThat(read.claims()).allMatch(claim -> claim.reservation().rateBps() > 0);
    assertThat(complaints.isEmpty() || read.isEmpty()).isTrue();
  }

  @Test
  void aMalformedBulletinIsReportedOnce() {
    Graph graph = graph(bytes(WIRE.replace("00000000004c4b40", "0000000000000000")));
    board.read(graph, 0);

    assertThat(board.read(graph, 1).reservations()).isEmpty();
    assertThat(complaints).containsExactly(NODE);
  }

  @Test
  void aReservationLapsesUnlessANewBulletinRefreshesIt() {
    assertThat(board.read(graph(bytes(WIRE)), 5 * Nanos.SECOND).nextExpiry())
        .isEqualTo(15 * Nanos.SECOND);
    assertThat(board.read(graph(bytes(WIRE)), 15 * Nanos.SECOND - 1).reservations()).hasSize(1);
    assertThat(board.read(graph(bytes(WIRE)), 15 * Nanos.SECOND).reservations()).isEmpty();

    Graph refreshed = graph(bytes(WIRE.replace("01 0007", "01 0008")));
    assertThat(board.read(refreshed, 16 * Nanos.SECOND).nextExpiry()).isEqualTo(26 * Nanos.SECOND);
  }

  private static Graph graph(Bytes modeData) {
    return Graph.of(List.of(new Vertex(NODE, "", List.of(), modeData)), List.of());
  }

  private static Bulletin.Claim claim(int id, String from, String to) {
    Conversation conversation =
        new Conversation(
            Address.parse(from), Address.parse(to), Conversation.Protocol.UDP, 0, 5004);
    Terms terms = new Terms(conversation, Rate.mbit(5), 3, 30);
    return new Bulletin.Claim(new Reservation(new Reservation.Key(NODE, id), 1000, terms), 10_000);
  }

  private static Bytes bytes(String hex) {
    return Bytes.wrap(HexFormat.of().parseHex(hex.replace(" ", "")));
  }
}
