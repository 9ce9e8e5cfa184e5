package weft.slca.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.Flow;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.TrafficSample;
import weft.core.mode.Forwarding;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.time.Nanos;
import weft.slca.bulletin.Demand;
import weft.slca.bulletin.Exit;
import weft.slca.reservation.Conversation;
import weft.slca.reservation.Reservation;
import weft.slca.reservation.Terms;

class MeasuringTest {
  private static final long MBIT = 1_000_000;
  private static final Address SELF = Address.parse("10.77.0.1");
  private static final Exit EXIT = new Exit(Address.parse("10.77.0.2"), 1, 1);
  private static final NextHop HOP = new NextHop("wlan0", EXIT.neighbor());

  private final Meters meters = new Meters();
  private final Loads loads = new Loads();
  private final List<Outflow> legs = new ArrayList<>();
  private final NavigableMap<Prefix, Outflow> routes = new TreeMap<>();
  private final Map<Flow, Long> sentBps = new HashMap<>();
  private final Map<Integer, Long> totals = new HashMap<>();
  private Map<Integer, Flow> installed = Map.of();
  private long linkBytes;
  private long now;

  @Test
  void eachByteCountsForOneReservationOrOneDestination() {
    Outflow stream = leg("10.80.1.5", 5004);
    Outflow anyPort = leg("10.80.1.5", 0);
    Outflow lan = route("10.80.1.0/24");
    Outflow internet = route("0.0.0.0/0");
    sentBps.putAll(
        Map.of(
            packets("10.80.1.5", 5004),
            4 * MBIT,
            packets("10.80.1.5", 53),
            MBIT,
            packets("10.80.1.6", 5004),
            2 * MBIT,
            packets("192.0.2.1", 443),
            3 * MBIT));

    assertThat(run(2, 64))
        .isEqualTo(Map.of(stream, 4 * MBIT, anyPort, MBIT, lan, 2 * MBIT, internet, 3 * MBIT));
  }

  @Test
  void fewMetersFindTheBusyPrefixesAndNeverBlameTheDefaultRoute() {
    Outflow internet = route("0.0.0.0/0");
    List<Outflow> lans =
        IntStream.range(0, 40).mapToObj(n -> route("10.80." + n + ".0/24")).toList();
    sentBps.putAll(Map.of(packets("10.80.17.1", 1), 3 * MBIT, packets("10.80.38.1", 1), 2 * MBIT));

    assertThat(run(2, 8)).doesNotContainKey(internet);
    assertThat(run(16, 8))
        .containsEntry(lans.get(17), 3 * MBIT)
        .containsEntry(lans.get(38), 2 * MBIT)
        .doesNotContainKey(internet);
    Map<Integer, Flow> settled = installed;
    run(5, 8);
    assertThat(installed).hasSize(8).isEqualTo(settled);
  }

  @Test
  void noisyLoadIsAdvertisedRarelyAndOutlastsAPause() {
    Outflow lan = route("10.80.1.0/24");
    Random noise = new Random(1);
    long changes =
        IntStream.range(0, 300)
            .filter(second -> tell(lan, 2_700_000 + noise.nextInt(600_000)))
            .count();

    assertThat(changes).isBetween(1L, 3L);
    assertThat(loads.advertised().get(0).bitsPerSecond()).isBetween(2_400_000L, 3_300_000L);
    assertThat(IntStream.range(0, 8).filter(second -> tell(lan, 0))).isEmpty();
    IntStream.range(0, 8).forEach(second -> tell(lan, 0));
    assertThat(loads.advertised()).isEmpty();
  }

  @Test
  void aReservedFlowIsLoadOnlyWhenItExceedsItsRateForLong() {
    Outflow stream = leg("10.80.1.5", 5004);
    int[] stallAndCatchUpKbit = {5100, 8000, 2200, 5100, 0, 10_200, 5100};
    assertThat(
            IntStream.range(0, 70)
                .filter(second -> tell(stream, 1000L * stallAndCatchUpKbit[second % 7])))
        .isEmpty();

    IntStream.range(0, 30).forEach(second -> tell(stream, 9 * MBIT));
    assertThat(loads.advertised())
        .singleElement()
        .satisfies(
            load -> {
              assertThat(load.destination()).isNull();
              assertThat(load.bitsPerSecond()).isBetween(2_700_000L, 4 * MBIT);
            });
  }

  private boolean tell(Outflow outflow, long bitsPerSecond) {
    now += Nanos.SECOND;
    return loads.update(Map.of(outflow, bitsPerSecond), Demand.NONE, 50, now, 10 * Nanos.SECOND);
  }

  /** Plays the kernel for some seconds, and gives the last reading. */
  private Map<Outflow, Long> run(int seconds, int maxPrefixes) {
    Map<Outflow, Long> rates = Map.of();
    for (int second = 0; second < seconds; second++) {
      Forwarding forwarding = new Forwarding(arc -> HOP);
      meters.install(legs, routes, maxPrefixes, forwarding);
      installed = forwarding.build(Set.of()).meters();
      now += Nanos.SECOND;
      sentBps.forEach(
          (packets, rate) -> {
            linkBytes += rate / 8;
            installed.forEach(
                (number, flow) ->
                    totals.merge(number, Outflow.covers(flow, packets) ? rate / 8 : 0, Long::sum));
          });
      TrafficSample sample =
          new TrafficSample(Map.of(), Map.of(HOP, linkBytes), Map.copyOf(totals), Set.of());
      rates = meters.read(sample, now).map(Meters.Reading::rates).orElse(rates);
    }
    return rates;
  }

  private Outflow route(String text) {
    Prefix prefix = Prefix.parse(text);
    routes.put(prefix, new Outflow(Outflow.towards(prefix), null, EXIT, HOP, 10 * MBIT));
    return routes.get(prefix);
  }

  private Outflow leg(String to, int port) {
    Terms terms = new Terms(conversation(to, port), Rate.mbit(5), 0, 0);
    Reservation reservation = new Reservation(new Reservation.Key(SELF, port), 0, terms);
    legs.add(new Outflow(packets(to, port), reservation, EXIT, HOP, 10 * MBIT));
    return legs.get(legs.size() - 1);
  }

  private static Flow packets(String to, int port) {
    return conversation(to, port).flow();
  }

  private static Conversation conversation(String to, int port) {
    return new Conversation(SELF, Address.parse(to), Conversation.Protocol.UDP, 0, port);
  }
}
