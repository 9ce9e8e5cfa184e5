package weft.sdr;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import weft.core.net.Channel;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.Reading;
import weft.core.spectrum.SourcePlugin.Sink;
import weft.core.spectrum.SourcePlugin.Tuning;
import weft.sdr.detect.ChannelWatch;
import weft.sdr.detect.Criteria;
import weft.sdr.detect.NoiseFloor;
import weft.sdr.sweep.Band;
import weft.sdr.sweep.Hop;

/**
 * Applies a sensor's sweeps to the mesh's radios, and reports at a pace that the daemon can bear.
 */
final class Survey {
  private static final long REPORT_NANOS = 250_000_000L;

  private static final class Radio {
    final Channel channel;
    final ChannelWatch watch;
    List<Reading> readings = List.of();
    boolean unreported;
    boolean alarm;
    long reportedNanos;

    Radio(Channel channel, Criteria criteria, long nowNanos) {
      this.channel = channel;
      this.watch = new ChannelWatch(channel, criteria);
      this.reportedNanos = nowNanos - REPORT_NANOS;
    }
  }

  private final String source;
  private final Duration validFor;
  private final Criteria criteria;
  private final NoiseFloor floor;
  private final Map<String, Radio> radios = new HashMap<>();
  private int sweepsInVain;

  Survey(String source, Duration validFor, Criteria criteria) {
    this.source = source;
    this.validFor = validFor;
    this.criteria = criteria;
    this.floor = new NoiseFloor(criteria);
  }

  static List<Band> bands(List<Tuning> tunings) {
    return tunings.stream().map(Tuning::channel).filter(Objects::nonNull).map(Band::of).toList();
  }

  /** Takes only the noise floor from a sweep. */
  void learn(List<Hop> sweep, long nowNanos) {
    floor.learn(sweep, nowNanos);
  }

  void add(List<Hop> sweep, Sink sink, long nowNanos) {
    learn(sweep, nowNanos);
    retune(sink, nowNanos);
    sweepsInVain++;
    for (Radio radio : radios.values()) {
      List<Reading> readings = radio.watch.add(sweep, floor, nowNanos);
      if (!readings.isEmpty()) {
        radio.readings = readings;
        radio.unreported = true;
        sweepsInVain = 0;
      }
    }
    if (sweepsInVain == 3 && !radios.isEmpty()) {
      Band swept =
          new Band(sweep.get(0).band().lowHz(), sweep.get(sweep.size() - 1).band().highHz());
      sink.warn(
          source + " sweeps " + swept + ", under half of any radio's channel; sweep the channels");
    }
  }

  /** Reports what is new: a change of alarm at once, the rest four times a second at most. */
  void publish(Sink sink, long nowNanos) {
    radios.forEach(
        (name, radio) -> {
          boolean changed = radio.alarm != radio.watch.primaryActive();
          if (radio.unreported && (changed || nowNanos - radio.reportedNanos >= REPORT_NANOS)) {
            radio.unreported = false;
            radio.reportedNanos = nowNanos;
            radio.alarm = radio.watch.primaryActive();
            report(sink, name, radio, validFor);
            if (changed && radio.alarm) {
              sink.count("sdr.alarms");
            } else if (changed && radio.watch.hearsItself()) {
              sink.warn(
                  "the primary user on "
                      + name
                      + " stops whenever "
                      + name
                      + " does, so it may be"
                      + " the mesh itself; narrow sdr.primary.bands or raise sdr.primary.window");
            }
          }
        });
  }

  /** What was found on one channel says nothing of the next. */
  private void retune(Sink sink, long nowNanos) {
    Map<String, Channel> channels = new HashMap<>();
    for (Tuning tuning : sink.radios()) {
      if (tuning.channel() != null) {
        channels.put(tuning.interfaceName(), tuning.channel());
      }
    }
    Map.copyOf(radios)
        .forEach(
            (name, radio) -> {
              if (!radio.channel.equals(channels.get(name))) {
                report(sink, name, radio, Duration.ZERO);
                radios.remove(name);
              }
            });
    channels.forEach(
        (name, channel) ->
            radios.computeIfAbsent(name, absent -> new Radio(channel, criteria, nowNanos)));
  }

  private void report(Sink sink, String name, Radio radio, Duration life) {
    radio.readings.forEach(reading -> sink.report(new RadioReport(name, source, life, reading)));
  }
}
