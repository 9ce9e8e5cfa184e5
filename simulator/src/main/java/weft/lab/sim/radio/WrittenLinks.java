package weft.lab.sim.radio;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import weft.core.net.Rate;
import weft.lab.sim.scenario.RadioSettings;
import weft.lab.topology.Direction;
import weft.lab.topology.Link;
import weft.lab.topology.Shaping;

/**
 * Links without places. A radio is heard two radio hops away, which leaves no hidden sender and so
 * no collision. A channel with {@code airtime} is heard everywhere.
 */
public final class WrittenLinks {
  private static final Rate CABLE = Rate.mbit(100);

  private WrittenLinks() {}

  /** Tells each transceiver who receives and who hears it. */
  public static void connect(List<Transceiver> radios, RadioSettings settings) {
    Map<String, List<Transceiver>> byNode = new HashMap<>();
    radios.forEach(
        radio -> byNode.computeIfAbsent(radio.port.node(), absent -> new ArrayList<>()).add(radio));
    for (Transceiver radio : radios) {
      radio.reach = new LinkedHashMap<>();
      for (Link link : radio.port.links()) {
        Transceiver far =
            byNode.getOrDefault(link.to(), List.of()).stream()
                .filter(other -> other.port.name().equals(link.interfaceAt(link.to())))
                .findFirst()
                .orElseThrow();
        Direction way = link.forward();
        radio.reach.put(
            far.device.address(),
            new Transceiver.Reach(
                far, rate(radio, way, settings), way.loss(), way.delay().toNanos()));
      }
    }
    for (Transceiver radio : radios) {
      if (radio.wireless()) {
        Set<String> near =
            neighbors(neighbors(Set.of(radio.port.node()), radio, byNode), radio, byNode);
        radio.hearers =
            radios.stream()
                .filter(other -> radio.sharesBand(other.port.channel()))
                .filter(other -> radio.port.airtime() != null || near.contains(other.port.node()))
                .toArray(Transceiver[]::new);
      }
    }
  }

  private static Rate rate(Transceiver radio, Direction way, RadioSettings settings) {
    Double snr = way.snr();
    if (snr != null) {
      return Ofdm.bestAt(Ofdm.ratio(snr)).rate();
    }
    Shaping airtime = radio.port.airtime();
    return Stream.concat(
            Stream.ofNullable(way.rate()), Stream.ofNullable(airtime).map(Shaping::rate))
        .min(Comparator.naturalOrder())
        .orElse(radio.wireless() ? settings.linkRate() : CABLE);
  }

  /** These nodes and those that they reach in a radio's band. */
  private static Set<String> neighbors(
      Set<String> nodes, Transceiver radio, Map<String, List<Transceiver>> byNode) {
    Set<String> more = new HashSet<>(nodes);
    for (String node : nodes) {
      for (Transceiver own : byNode.getOrDefault(node, List.of())) {
        if (radio.sharesBand(own.port.channel())) {
          own.port.links().forEach(link -> more.add(link.to()));
        }
      }
    }
    return more;
  }
}
