package weft.core.wire;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import weft.core.forwarding.Flow;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Channel;
import weft.core.net.LinkMetrics;
import weft.core.net.LinkType;
import weft.core.net.Prefix;
import weft.core.net.Radio;
import weft.core.net.Scope;

/** Random values of everything that goes on the wire. */
public final class Samples {
  private Samples() {}

  public static <T> List<T> some(Random random, int most, Function<Random, T> one) {
    return Stream.generate(() -> one.apply(random)).limit(random.nextInt(most + 1)).toList();
  }

  /** The bytes with a few changed, and sometimes cut short. */
  public static Bytes damaged(Random random, Bytes bytes) {
    byte[] copy = bytes.toArray();
    for (int i = random.nextInt(4); i >= 0 && copy.length > 0; i--) {
      copy[random.nextInt(copy.length)] =
          (byte) (random.nextBoolean() ? random.nextInt() : -random.nextInt(2));
    }
    return Bytes.wrap(copy)
        .slice(0, random.nextInt(4) == 0 ? random.nextInt(copy.length + 1) : copy.length);
  }

  /** Mostly from a small range, so that messages speak of each other's nodes. */
  static Address address(Random random) {
    return Address.v4(random.nextInt(8) == 0 ? random.nextInt() : 0x0A4D0001 + random.nextInt(8));
  }

  static Prefix prefix(Random random) {
    return new Prefix(address(random), random.nextInt(33));
  }

  static Quality quality(Random random) {
    return new Quality(
        pick(random, new Layout[] {Layout.ETX_FF, Layout.ETX_FFETH}),
        random.nextInt(25, 256),
        random.nextInt(25, 256));
  }

  static Hello hello(Random random) {
    List<Hello.Entry> entries =
        new ArrayList<>(
            some(
                random,
                9,
                r ->
                    new Hello.Entry(
                        address(r),
                        pick(r, Hello.LinkState.values()),
                        pick(r, Hello.Role.values()),
                        quality(r))));
    entries.sort(Comparator.comparing(Hello.Entry::role).thenComparing(Hello.Entry::link));
    return new Hello(TimeByte.decode(random.nextInt(256)), random.nextInt(8), entries);
  }

  static Tc tc(Random random) {
    return new Tc(
        random.nextInt(0x10000),
        random.nextBoolean(),
        some(random, 9, r -> new Tc.Edge(address(r), quality(r))));
  }

  static Names names(Random random) {
    return new Names(
        some(
            random,
            3,
            r -> new Names.HostName(address(r), "é".repeat(r.nextInt(3)) + r.nextInt(1000))));
  }

  static WeftHello weftHello(Random random) {
    return new WeftHello(
        random.nextInt(),
        random.nextInt(4),
        random.nextInt(16),
        random.nextInt(),
        100 + random.nextInt(2) * 77,
        random.nextInt(2) * 9000);
  }

  static Advert advert(Random random) {
    List<Advert.Link> links = new ArrayList<>(some(random, 40, Samples::link));
    links.sort(Advert.LINK_ORDER);
    return new Advert(
        pick(random, "olsr", "ett"),
        random.nextInt(2),
        pick(random, "", "roof"),
        pick(random, null, Layout.ETX_FF, Layout.ETX_FFETH),
        some(random, 3, Samples::address),
        some(random, 4, Samples::scope),
        some(random, 3, Samples::radio),
        links,
        new WireWriter().zeros(random.nextInt(9)).toBytes(),
        random.nextInt(3));
  }

  private static Scope scope(Random random) {
    Supplier<Prefix> v6 =
        () ->
            new Prefix(
                new Address(true, random.nextLong(), random.nextLong()), random.nextInt(129));
    return random.nextBoolean()
        ? Scope.of(prefix(random))
        : new Scope(v6.get(), pick(random, null, v6.get()));
  }

  private static Radio radio(Random random) {
    return new Radio(
        random.nextInt(4),
        pick(random, LinkType.values()),
        pick(random, null, Channel.ofNumber(36)),
        random.nextInt(4),
        random.nextInt(-1, 101),
        random.nextBoolean(),
        random.nextBoolean(),
        pick(random, null, Address.parse("fe80::1:2")));
  }

  private static Advert.Link link(Random random) {
    int more = random.nextInt(2);
    LinkMetrics metrics =
        new LinkMetrics(
            random.nextInt(25, 256),
            random.nextInt(25, 256),
            100 + more * random.nextInt(50_000),
            more * 1000L * random.nextInt(1 << 30),
            more * random.nextInt(1 << 30),
            more * 1000L * random.nextInt(1 << 30));
    return new Advert.Link(
        address(random), random.nextInt(4), random.nextInt(4), quality(random), metrics);
  }

  public static Message message(Random random) {
    int type = pick(random, 3, 4, 130, 201, 202, 221, 222, 99);
    Bytes body =
        switch (type) {
          case Message.MID -> new Mid(some(random, 4, Samples::address)).encode();
          case Message.HNA -> new Hna(some(random, 4, Samples::prefix)).encode();
          case Message.NAMES -> names(random).encode();
          case Message.LQ_HELLO -> hello(random).encode();
          case Message.LQ_TC -> tc(random).encode();
          case Message.WEFT_HELLO -> weftHello(random).encode();
          default ->
              AdvertPart.split(
                      random.nextInt(),
                      random.nextInt(1, 200_000),
                      AdvertCodec.encode(advert(random)))
                  .get(0)
                  .encode();
        };
    return new Message(
        type,
        TimeByte.decode(random.nextInt(256)),
        address(random),
        random.nextInt(256),
        random.nextInt(2),
        random.nextInt(0x10000),
        body);
  }

  public static Probe probe(Random random) {
    int small = random.nextInt(8);
    return pick(
        random,
        new Probe.Echo(small, random.nextLong()),
        new Probe.EchoReply(small, random.nextLong(), random.nextInt(1 << 30)),
        new Probe.TrainPacket(small, random.nextInt(16), 16, 6 + random.nextInt(1400)),
        new Probe.TrainResult(small, 1000L * random.nextInt(1 << 30)),
        new Probe.Pull(
            small,
            address(random),
            address(random),
            some(random, 9, r -> new Probe.Held(address(r), r.nextInt(99)))),
        new Probe.Pull(small, Address.ANY, Address.BROADCAST, List.of(), 1 + random.nextInt(5000)),
        trace(random),
        new Probe.Stored(some(random, 3, Samples::message)),
        new Probe.PullDone(small, address(random)),
        new Probe.Challenge(random.nextLong()),
        new Probe.Proof(random.nextLong()),
        new Probe.Multicast(new Packet(small, List.of()), random.nextBoolean()));
  }

  private static Probe trace(Random random) {
    Scope scope = scope(random);
    Flow flow =
        new Flow(Prefix.all(scope.v6()), scope.destination(), Flow.UDP, 0, random.nextInt(9));
    return new Probe.Trace(
        address(random),
        random.nextInt(9),
        random.nextBoolean(),
        random.nextInt(64),
        flow,
        List.of(scope));
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
