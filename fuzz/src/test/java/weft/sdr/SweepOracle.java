package weft.sdr;

import static weft.fuzz.Oracles.require;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import weft.core.net.Channel;
import weft.core.spectrum.Reading;
import weft.fuzz.Oracles;
import weft.sdr.detect.ChannelWatch;
import weft.sdr.detect.Criteria;
import weft.sdr.detect.NoiseFloor;
import weft.sdr.sweep.Band;
import weft.sdr.sweep.Hop;

/** Takes sweeps as {@code weft sweeps} and a running sensor do. */
public final class SweepOracle {
  private static final Duration SECOND = Duration.ofSeconds(1);
  private static final Criteria CRITERIA =
      new Criteria(
          6,
          2,
          null,
          Duration.ofSeconds(5),
          -30.0,
          SECOND,
          new Criteria.Primary(List.of(Band.parse("2405-2410 MHz")), 0.5, SECOND, SECOND, SECOND));

  private SweepOracle() {}

  public static void summarise(byte[] file) {
    try {
      Oracles.lines(
          new Recording(CRITERIA, List.of()).summarise(new ByteArrayInputStream(file)).toText());
    } catch (IOException noSweeps) {
      Oracles.line(noSweeps.getMessage());
    }
  }

  public static void watch(List<List<Hop>> sweeps) {
    NoiseFloor floor = new NoiseFloor(CRITERIA);
    ChannelWatch watch = new ChannelWatch(Channel.ofNumber(1), CRITERIA);
    long now = 0;
    for (List<Hop> sweep : sweeps) {
      now += SECOND.toNanos() / 2;
      floor.learn(sweep, now);
      for (Reading reading : watch.add(sweep, floor, now)) {
        if (reading instanceof Reading.Busy busy) {
          require(busy.fraction() >= 0 && busy.fraction() <= 1, "busy time is a share", busy);
        } else if (reading instanceof Reading.Noise noise) {
          require(Double.isFinite(noise.dbm()), "noise is a number", noise);
        }
      }
    }
  }
}
