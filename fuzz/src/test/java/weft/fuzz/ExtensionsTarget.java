package weft.fuzz;

import static weft.fuzz.Oracles.same;
import static weft.fuzz.Oracles.stable;
import static weft.fuzz.Oracles.unless;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import weft.core.forwarding.ForwardingState;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.time.Nanos;
import weft.core.wire.AdvertCodec;
import weft.core.wire.AdvertPart;
import weft.core.wire.Malformed;
import weft.core.wire.Message;
import weft.core.wire.OlsrDissector;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.ProbeCodec;
import weft.core.wire.ProbeDissector;
import weft.core.wire.Signature;
import weft.core.wire.WeftHello;
import weft.samer.metric.Advertisement;
import weft.samer.metric.Availability;
import weft.slca.bulletin.Bulletin;
import weft.slca.bulletin.BulletinCodec;

/** What Weft adds to OLSR: through the codecs, the dissectors, and live routers in each mode. */
final class ExtensionsTarget implements Target {
  /** The parsers that an input can choose. */
  enum Parser {
    ADVERT,
    PART,
    HELLO,
    PROBE,
    SIGNED_PACKET,
    SAMER,
    SLCA
  }

  /** The steps of a live script. */
  enum Step {
    /** An advertisement's fields, in the name of the left node. */
    ADVERT,
    /** The same for the right node. */
    RIGHT_ADVERT,
    MESSAGE,
    PROBE,
    PACKET
  }

  /** The choice of the first of the live meshes; the others follow it. */
  static final int LIVE = 0xA0;

  static final List<String> MODES = List.of("ett", "libra", "slca", "samer", "olsr");

  private static final Address SOURCE = Address.parse("10.77.0.1");

  /** The mesh in mode olsr has keys, so that no input can speak for a node there. */
  static LiveMesh mesh(String mode) {
    return new LiveMesh(mode, mode.equals("olsr") ? "auth.keys = [{id = 1, file = key}]" : "");
  }

  private static boolean live(byte[] input) {
    return Inputs.choice(input) >= LIVE && Inputs.choice(input) < LIVE + MODES.size();
  }

  @Override
  public List<byte[]> seeds() {
    return ExtensionSeeds.all();
  }

  @Override
  public long allowance(byte[] input) {
    return live(input) ? LiveMesh.ALLOWANCE : Target.super.allowance(input);
  }

  @Override
  public void run(byte[] input) {
    if (live(input)) {
      play(MODES.get(Inputs.choice(input) - LIVE), Inputs.rest(input));
      return;
    }
    Bytes bytes = Bytes.wrap(Inputs.rest(input));
    switch (Parser.values()[Inputs.choice(input) % Parser.values().length]) {
      case ADVERT -> {
        stable(bytes, AdvertCodec::decode, AdvertCodec::encode);
        dissect(Message.WEFT_ADVERT, new AdvertPart(1, 1, 0, 1, bytes).encode());
      }
      case PART -> known(bytes, AdvertPart::decode, AdvertPart::encode);
      case HELLO -> known(bytes, WeftHello::decode, WeftHello::encode);
      case PROBE -> {
        known(bytes, ProbeCodec::decode, ProbeCodec::encode);
        Oracles.dissected(new ProbeDissector(), bytes);
        signature(Ports.PROBE, bytes);
      }
      case SIGNED_PACKET -> {
        Oracles.dissected(new OlsrDissector(), bytes);
        signature(Ports.OLSR, bytes);
      }
      case SAMER ->
          stable(bytes, Advertisement::decode, Advertisement::encode, ExtensionsTarget::busy);
      case SLCA ->
          stable(
              bytes,
              data -> BulletinCodec.decode(SOURCE, data),
              BulletinCodec::encode,
              bulletin -> bulletin.isEmpty() ? Bulletin.EMPTY : bulletin);
    }
  }

  /** For a codec that skips the versions that it does not know. */
  private static <T> void known(
      Bytes bytes, Function<Bytes, Optional<T>> decode, Function<T, Bytes> encode) {
    stable(bytes, decode, value -> value.map(encode).orElse(bytes));
  }

  private static Advertisement busy(Advertisement advertisement) {
    Map<Address, Availability> links = new TreeMap<>(advertisement.links());
    links.values().removeIf(Availability.IDLE::equals);
    return new Advertisement(links);
  }

  private static void dissect(int type, Bytes body) {
    Message message = new Message(type, Nanos.SECOND, SOURCE, 1, 0, 0, body);
    Oracles.dissected(new OlsrDissector(), new Packet(0, List.of(message)).encode());
  }

  /** A trailer that is found can be written again, and gives back the same content and MACs. */
  private static void signature(int port, Bytes payload) {
    Signature found =
        unless(Malformed.class, () -> Signature.find(port, payload).orElse(null)).orElse(null);
    if (found != null) {
      Bytes signed =
          Signature.append(
              new Datagram(LiveMesh.RADIO, found.destination(), port, found.content()),
              () -> new Signature.Header(SOURCE, 0),
              found.index(),
              found.counter(),
              found.macs().keySet(),
              (id, covered) -> found.macs().get(id));
      Signature again = Signature.find(port, signed).orElseThrow();
      same(fields(found), fields(again), "a signature survives");
    }
  }

  private static List<Object> fields(Signature of) {
    return List.of(of.content(), of.index(), of.counter(), of.destination(), of.macs());
  }

  private static void play(String mode, byte[] script) {
    LiveMesh live = mesh(mode).start();
    live.gagLeft();
    ForwardingState before = live.middle.forwarding();
    Address left = live.left.address();
    int[] sent = {1000};
    live.play(
        script,
        (action, bytes) -> {
          Step step = Step.values()[action % Step.values().length];
          List<Message> messages = new ArrayList<>();
          switch (step) {
            case PROBE -> live.deliver(left, Ports.PROBE, 1, bytes);
            case PACKET -> live.deliver(left, Ports.OLSR, 1, bytes);
            case MESSAGE -> OlsrTarget.message(bytes).ifPresent(messages::add);
            default -> {
              Address of = step == Step.ADVERT ? left : live.right.address();
              // Above any version that the node itself has used.
              for (AdvertPart part : AdvertPart.split(1, (1L << 31) + 4L * sent[0], bytes)) {
                messages.add(
                    new Message(
                        Message.WEFT_ADVERT, Nanos.MINUTE, of, 9, 0, sent[0]++, part.encode()));
              }
            }
          }
          for (Message message : messages) {
            live.deliver(left, Ports.OLSR, 1, new Packet(0, List.of(message)).encode());
          }
        });
    if (mode.equals("olsr")) {
      same(before, live.middle.forwarding(), "no forgery changes a route in a mesh with keys");
    }
  }
}
