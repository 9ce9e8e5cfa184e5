package weft.sdr;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.report.Printable;
import weft.core.report.Report;
import weft.core.report.Row;
import weft.sdr.detect.Criteria;
import weft.sdr.detect.NoiseFloor;
import weft.sdr.detect.Occupancy;
import weft.sdr.sweep.Band;
import weft.sdr.sweep.Hop;
import weft.sdr.sweep.SweepReader;

/** Sums up a file of sweeps. */
final class Recording implements SweepReader.Listener {
  /** A file whose first lines are all bad is something else. */
  private static final int MAX_LINES_IN_VAIN = 1000;

  private final class Tally {
    final Occupancy occupancy = new Occupancy(criteria, Duration.ZERO, 1);
    NoiseFloor.@Nullable Energy last;
    double maxExcessDb = Double.NEGATIVE_INFINITY;
    long sweeps;
    long busy;

    void add(NoiseFloor.Energy energy) {
      occupancy.add(energy.excessDb(), sweeps++);
      busy += occupancy.present() ? 1 : 0;
      maxExcessDb = Math.max(maxExcessDb, energy.excessDb());
      last = energy;
    }
  }

  private final Criteria criteria;
  private final NoiseFloor floor;
  private final Map<Band, Tally> tallies = new LinkedHashMap<>();
  private Band range = new Band(Double.POSITIVE_INFINITY, 0);
  private double peak;
  private double peakHz;
  private long sweeps;
  private long skipped;
  private @Nullable String firstSkipped;

  Recording(Criteria criteria, List<Band> bands) {
    this.criteria = criteria;
    this.floor = new NoiseFloor(criteria);
    bands.forEach(band -> tallies.put(band, new Tally()));
  }

  Report summarise(InputStream in) throws IOException {
    SweepReader reader = new SweepReader(this);
    byte[] buffer = new byte[32 * 1024];
    for (int count; (count = in.read(buffer)) >= 0; ) {
      reader.accept(buffer, count);
      if (reader.rows() == 0 && skipped >= MAX_LINES_IN_VAIN) {
        break;
      }
    }
    reader.finish();
    if (sweeps == 0) {
      throw new IOException(
          "no sweep rows"
              + (firstSkipped == null ? "" : " (" + Printable.of(firstSkipped) + ")")
              + "; rows are: date, time, low Hz, high Hz, step Hz, samples, dB...");
    }
    return report(reader.rows());
  }

  @Override
  public void sweep(List<Hop> hops) {
    sweeps++;
    floor.learn(hops, 0);
    for (Hop hop : hops) {
      range =
          new Band(
              Math.min(range.lowHz(), hop.band().lowHz()),
              Math.max(range.highHz(), hop.band().highHz()));
      for (int bin = 0; bin < hop.bins(); bin++) {
        if (hop.power(bin) > peak) {
          peak = hop.power(bin);
          peakHz = (hop.bin(bin).lowHz() + hop.bin(bin).highHz()) / 2;
        }
      }
    }
    if (tallies.isEmpty()) {
      tallies.put(range, new Tally());
    }
    tallies.forEach((band, tally) -> floor.measure(hops, band).ifPresent(tally::add));
  }

  @Override
  public void skipped(long line, String reason) {
    if (skipped++ == 0) {
      firstSkipped = "line " + line + ": " + reason;
    }
  }

  private Report report(long rows) {
    Report report = new Report();
    Row facts = report.facts();
    facts.put("sweeps", sweeps).put("rows", rows).put("skipped", skipped);
    facts.put("firstSkipped", firstSkipped).put("range", range);
    level(facts, "peak", Hop.decibels(peak));
    facts.put(
        "peakHz",
        Math.round(peakHz),
        "peak at",
        String.format(Locale.ROOT, "%.3f MHz", peakHz / 1e6));
    tallies.forEach(
        (band, tally) -> {
          Row row = report.addRow("bands").put("band", band);
          NoiseFloor.Energy last = tally.last;
          row.put("coverage", last == null ? 0.0 : Math.min(1, last.coverage()));
          level(row, "floor", last == null ? Double.NaN : last.floorDb());
          level(row, "excess", tally.maxExcessDb);
          row.put("busy", (double) tally.busy / tally.sweeps);
        });
    return report;
  }

  private static void level(Row row, String name, double decibels) {
    double rounded = Math.rint(decibels * 100) / 100;
    row.put(name + "Db", rounded, name, Double.isFinite(rounded) ? rounded + " dB" : "-");
  }
}
