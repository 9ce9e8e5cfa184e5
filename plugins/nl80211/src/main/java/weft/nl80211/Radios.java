package weft.nl80211;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.Rate;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.Reading;
import weft.core.spectrum.SourcePlugin.Sink;
import weft.nl80211.Observation.Polled;
import weft.nl80211.Observation.Station;
import weft.nl80211.Observation.Surveyed;
import weft.nl80211.Observation.Tune;

/** Turns what the kernel says into readings of the mesh's radios. One thread; no I/O, no clock. */
final class Radios {
  private static final class Radio {
    final String name;

    /** The addresses of the current stations. They outlast their entries in the ARP table. */
    final Map<Address, String> macs = new HashMap<>();

    /** Kept while the radio is off the air, as it may be after a radar. */
    @Nullable Tune tune;

    @Nullable Long switchedNanos;
    BusyMeter meter = new BusyMeter();
    boolean surveyed;

    Radio(String name) {
      this.name = name;
    }
  }

  private final Options options;
  private final Map<Integer, Radio> radios = new HashMap<>();

  /** Until when each band is a radar's. */
  private final Map<Channel, Long> radars = new HashMap<>();

  Radios(Options options) {
    this.options = options;
  }

  void observe(Observation seen, Sink sink, long nowNanos) {
    radars.values().removeIf(untilNanos -> untilNanos - nowNanos <= 0);
    if (seen instanceof Polled polled) {
      polled(polled, sink, nowNanos);
    } else if (seen instanceof Surveyed surveyed) {
      known(surveyed.index()).ifPresent(radio -> surveyed(radio, surveyed, sink));
    } else if (seen instanceof Observation.Switched switched) {
      known(switched.index())
          .ifPresent(
              radio -> {
                radio.switchedNanos = nowNanos;
                tune(radio, switched.tune(), sink, nowNanos);
              });
    } else if (seen instanceof Observation.StationGone gone) {
      known(gone.index()).ifPresent(radio -> lose(radio, gone.mac(), sink));
    } else if (seen instanceof Observation.RadarFound radar) {
      // The kernel repeats one radio's radar for its siblings: only the frequency says who is hit.
      sink.count("nl80211.radars");
      radars.put(radar.channel(), nowNanos + options.radarHold().toNanos());
      radios.values().forEach(radio -> reportRadar(radio, sink, nowNanos));
    }
  }

  private Optional<Radio> known(int index) {
    return Optional.ofNullable(radios.get(index));
  }

  private void polled(Polled polled, Sink sink, long nowNanos) {
    Map<Integer, String> names = new HashMap<>();
    sink.radios().forEach(tuning -> names.put(tuning.index(), tuning.interfaceName()));
    radios.entrySet().removeIf(entry -> !entry.getValue().name.equals(names.get(entry.getKey())));
    String name = names.get(polled.radio().index());
    if (name == null) {
      return;
    }
    Radio radio = radios.computeIfAbsent(polled.radio().index(), absent -> new Radio(name));
    report(radio, sink, options.validFor(), new Reading.Hardware(polled.phy()));
    Tune tune = polled.radio().tune();
    boolean overtaken =
        radio.switchedNanos != null && polled.askedNanos() - radio.switchedNanos < 0;
    if (tune != null && !overtaken) {
      tune(radio, tune, sink, nowNanos);
    }
    Map<String, Station> stations = new HashMap<>();
    polled.stations().forEach(station -> stations.put(station.mac(), station));
    radio.macs.putAll(polled.neighbors());
    radio.macs.values().retainAll(stations.keySet());
    Map<Address, Rate> rates = new HashMap<>();
    radio.macs.forEach(
        (address, mac) ->
            Optional.ofNullable(stations.get(mac))
                .map(Station::rate)
                .ifPresent(rate -> rates.put(address, rate)));
    report(radio, sink, options.validFor(), new Reading.Stations(Map.copyOf(rates)));
  }

  private void tune(Radio radio, Tune tune, Sink sink, long nowNanos) {
    if (radio.tune != null && !tune.equals(radio.tune)) {
      radio.meter = new BusyMeter();
      report(radio, sink, Duration.ZERO, new Reading.Busy(0));
      report(radio, sink, Duration.ZERO, new Reading.Noise(0));
    }
    radio.tune = tune;
    report(radio, sink, options.validFor(), new Reading.Tuned(tune.channel()));
    reportRadar(radio, sink, nowNanos);
  }

  /** An alarm is valid to its end, so that it holds even if this source is lost. */
  private void reportRadar(Radio radio, Sink sink, long nowNanos) {
    Tune tune = radio.tune;
    if (tune != null) {
      long leftNanos =
          radars.entrySet().stream()
              .filter(radar -> radar.getKey().overlaps(tune.channel()))
              .mapToLong(radar -> radar.getValue() - nowNanos)
              .max()
              .orElse(0);
      Duration life = leftNanos > 0 ? Duration.ofNanos(leftNanos) : options.validFor();
      report(radio, sink, life, new Reading.Primary(leftNanos > 0));
    }
  }

  private void surveyed(Radio radio, Surveyed survey, Sink sink) {
    if (radio.tune == null || radio.tune.controlMhz() != survey.controlMhz()) {
      return;
    }
    Observation.Survey entry = survey.entry();
    BusyMeter.Result result = radio.meter.add(entry, survey.nanos());
    if (result instanceof BusyMeter.Measured busy) {
      radio.surveyed = true;
      report(radio, sink, survey.validFor(), new Reading.Busy(busy.fraction()));
    } else if (result instanceof BusyMeter.Unknown unknown) {
      if (unknown.implausible()) {
        sink.count("nl80211.surveys.implausible");
      }
      if (radio.surveyed) {
        radio.surveyed = false;
        report(radio, sink, Duration.ZERO, new Reading.Busy(0));
      }
    }
    if (entry != null && entry.noiseDbm() != null && !(result instanceof BusyMeter.Frozen)) {
      report(radio, sink, survey.validFor(), new Reading.Noise(entry.noiseDbm()));
    }
  }

  private void lose(Radio radio, String mac, Sink sink) {
    Map.copyOf(radio.macs)
        .forEach(
            (address, its) -> {
              if (its.equals(mac)) {
                radio.macs.remove(address);
                report(radio, sink, options.validFor(), new Reading.StationLost(address));
              }
            });
  }

  private static void report(Radio radio, Sink sink, Duration life, Reading reading) {
    sink.report(new RadioReport(radio.name, Nl80211Plugin.NAME, life, reading));
  }
}
