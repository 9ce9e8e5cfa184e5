package weft.sdr;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import weft.core.report.Printable;
import weft.core.settings.Values;
import weft.core.spectrum.SourcePlugin.Sink;
import weft.core.spectrum.SourcePlugin.Source;
import weft.sdr.detect.Criteria;
import weft.sdr.feed.Feed;
import weft.sdr.sweep.Band;
import weft.sdr.sweep.Hop;
import weft.sdr.sweep.SweepReader;

/** One sensor's loop. It ends with an exception, and so is restarted, when rows stop coming. */
final class Sensor implements Source {
  private static final long POLL_MILLIS = 10;
  private static final long PAUSE_NANOS = 500_000_000L;

  private final String name;
  private final Supply supply;
  private final Duration timeout;

  /** Outlives a restart, so that a signal on the air by then is not taken for the floor. */
  private final Survey survey;

  Sensor(String name, Supply supply, Duration timeout, Criteria criteria) {
    this.name = name;
    this.supply = supply;
    this.timeout = timeout;
    this.survey = new Survey(name, timeout, criteria);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void run(Sink sink) throws IOException, InterruptedException {
    try (Feed feed = supply.open(timeout)) {
      follow(feed, sink);
    }
  }

  @Override
  public void checkInstalled() throws IOException {
    supply.checkInstalled();
  }

  private void follow(Feed feed, Sink sink) throws IOException, InterruptedException {
    Intake intake = new Intake(sink);
    SweepReader reader = new SweepReader(intake);
    byte[] buffer = new byte[32 * 1024];
    long lastRowNanos = System.nanoTime();
    while (!Thread.interrupted()) {
      List<Band> bands = Survey.bands(sink.radios());
      feed.aim(bands);
      long rows = reader.rows();
      int count = feed.read(buffer);
      intake.stale = feed.stale();
      reader.accept(buffer, count);
      long nowNanos = System.nanoTime();
      if (reader.rows() > rows || (bands.isEmpty() && supply instanceof Supply.FromDevice)) {
        lastRowNanos = nowNanos;
      } else if (nowNanos - lastRowNanos > timeout.toNanos()) {
        throw new IOException(
            "no sweep row for "
                + Values.format(timeout)
                + "; "
                + supply.cure()
                + ", or raise sdr.timeout");
      } else if (nowNanos - lastRowNanos > PAUSE_NANOS) {
        reader.pause();
      }
      survey.publish(sink, nowNanos);
      if (count == 0) {
        Thread.sleep(POLL_MILLIS);
      }
    }
    throw new InterruptedException();
  }

  private final class Intake implements SweepReader.Listener {
    private final Sink sink;
    private boolean stale;
    private boolean warned;

    Intake(Sink sink) {
      this.sink = sink;
    }

    @Override
    public void sweep(List<Hop> hops) {
      sink.count("sdr.sweeps");
      if (stale) {
        survey.learn(hops, System.nanoTime());
      } else {
        survey.add(hops, sink, System.nanoTime());
      }
    }

    @Override
    public void skipped(long line, String reason) {
      sink.count("sdr.rows.skipped");
      if (!warned) {
        warned = true;
        sink.warn(
            name
                + " skipped a row because "
                + Printable.of(reason)
                + "; the counter sdr.rows.skipped tells whether more follow");
      }
    }
  }
}
