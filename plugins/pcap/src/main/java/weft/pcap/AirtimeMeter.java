package weft.pcap;

import java.time.Duration;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import weft.core.net.Bytes;
import weft.core.net.Channel;
import weft.core.spectrum.Reading;
import weft.pcap.frame.Airtime;
import weft.pcap.frame.Radiotap;

/** Adds up the frames of one window of time. */
final class AirtimeMeter {
  /** With more frames than this of unknown length in time, the sum says too little. */
  private static final double MAX_UNTIMED_SHARE = 0.2;

  /** Overlapping channels and a late reader can bring a little more airtime than there is time. */
  private static final double MAX_PLAUSIBLE = 1.5;

  private final @Nullable Channel channel;
  private final Airtime airtime = new Airtime();
  private final IntSummaryStatistics noiseDbm = new IntSummaryStatistics();
  private double micros;
  private long timed;
  private long untimed;

  /** Frames of other channels than this one, if it is known, are left out. */
  AirtimeMeter(@Nullable Channel channel) {
    this.channel = channel;
  }

  /** False if the frame's time on the air cannot be told. */
  boolean add(Bytes frame, int length) {
    Radiotap header = Radiotap.of(frame).orElse(null);
    if (header != null && elsewhere(header.frequencyMhz())) {
      return true;
    }
    OptionalDouble taken = header == null ? OptionalDouble.empty() : airtime.micros(header, length);
    if (header == null || taken.isEmpty()) {
      untimed++;
      return false;
    }
    timed++;
    micros += taken.getAsDouble();
    header.noiseDbm().ifPresent(noiseDbm);
    return true;
  }

  private boolean elsewhere(int frequencyMhz) {
    return channel != null
        && frequencyMhz != 0
        && 2 * Math.abs(frequencyMhz - channel.centerMhz()) > channel.widthMhz();
  }

  /** None for a window without a frame: a deaf monitor looks the same as an empty channel. */
  List<Reading> readings(Duration window) {
    List<Reading> readings = new ArrayList<>();
    double busy = micros * 1000 / window.toNanos();
    if (timed > 0 && untimed <= MAX_UNTIMED_SHARE * (timed + untimed) && busy <= MAX_PLAUSIBLE) {
      readings.add(new Reading.Busy(Math.min(1, busy)));
    }
    if (noiseDbm.getCount() > 0) {
      readings.add(new Reading.Noise(noiseDbm.getAverage()));
    }
    return readings;
  }
}
