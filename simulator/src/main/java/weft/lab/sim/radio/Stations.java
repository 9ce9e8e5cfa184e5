package weft.lab.sim.radio;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import weft.core.net.Address;
import weft.core.time.Scheduler;
import weft.lab.topology.Link;
import weft.lab.topology.Wifi;

/**
 * Gives each radio whose links have an SNR a {@link Station}, and adds other networks' stations.
 */
public final class Stations {
  /** As in the lab: broadcasts that last 1 ms, and that all in range hear well. */
  private static final Frame FOREIGN = new Frame(Address.BROADCAST, 700, false, false, to -> {});

  private static final long FOREIGN_NANOS = Ofdm.MBIT_6.nanos(738);
  private static final double FOREIGN_SNR_DB = 30;

  private Stations() {}

  /** The radios must already know whom they reach. */
  public static void install(
      List<Transceiver> all, Wifi wifi, Scheduler scheduler, RandomGenerator random) {
    List<Transceiver> radios =
        all.stream().filter(radio -> radio.port.links().stream().anyMatch(Link::hasSnr)).toList();
    radios.forEach(radio -> radio.station = new Station(radio, scheduler, random));
    for (Transceiver radio : radios) {
      for (Transceiver.Reach reach : radio.reach.values()) {
        for (Link link : radio.port.links()) {
          if (link.to().equals(reach.to().port.node())) {
            double snr = Objects.requireNonNull(link.forward().snr());
            of(radio).reach(of(reach.to()), snr, wifi.fadingHz());
          }
        }
      }
    }
    List<Station> strangers = new ArrayList<>();
    for (Wifi.Foreign foreign : wifi.foreign()) {
      Station stranger = new Station(null, scheduler, random);
      for (Transceiver radio : radios) {
        if (foreign.channel().equals(radio.port.channel())
            && (foreign.near().isEmpty() || foreign.near().contains(radio.port.node()))) {
          join(stranger, of(radio), wifi);
        }
      }
      for (int i = 0; i < strangers.size(); i++) {
        if (foreign.channel().equals(wifi.foreign().get(i).channel())) {
          join(stranger, strangers.get(i), wifi);
        }
      }
      strangers.add(stranger);
      load(stranger, FOREIGN_NANOS / foreign.share(), scheduler, random);
    }
  }

  private static Station of(Transceiver radio) {
    return Objects.requireNonNull(radio.station);
  }

  private static void join(Station one, Station other, Wifi wifi) {
    one.reach(other, FOREIGN_SNR_DB, wifi.fadingHz());
    other.reach(one, FOREIGN_SNR_DB, wifi.fadingHz());
  }

  /** Frames arrive as a Poisson process. */
  private static void load(
      Station station, double meanNanos, Scheduler scheduler, RandomGenerator random) {
    station.send(FOREIGN);
    scheduler
        .timer(() -> load(station, meanNanos, scheduler, random))
        .after((long) (-StrictMath.log(1 - random.nextDouble()) * meanNanos));
  }
}
