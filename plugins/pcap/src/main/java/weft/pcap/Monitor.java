package weft.pcap;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.Reading;
import weft.core.spectrum.SourcePlugin.Sink;
import weft.core.spectrum.SourcePlugin.Source;
import weft.core.spectrum.SourcePlugin.Tuning;
import weft.pcap.capture.Capture;
import weft.pcap.frame.LinkLayer;

/** Listens on one radio's monitor interface. */
record Monitor(String radio, String monitor, Duration window) implements Source {
  /** Room for the longest radiotap header; nothing of the frame itself is needed. */
  private static final int KEPT_BYTES = 256;

  @Override
  public String name() {
    return PcapPlugin.NAME + ":" + monitor;
  }

  @Override
  public void run(Sink sink) throws IOException, InterruptedException {
    try (Capture capture = Capture.ofInterface(monitor, KEPT_BYTES)) {
      if (!LinkLayer.of(capture.linkType()).equals(Optional.of(LinkLayer.RADIOTAP))) {
        throw new IOException(
            monitor
                + " gives no radiotap frames; make one with \"iw dev "
                + radio
                + " interface add NAME type monitor\"");
      }
      while (true) {
        measure(capture, sink);
      }
    }
  }

  @Override
  public void checkInstalled() throws IOException {
    Capture.checkLibrary();
  }

  private void measure(Capture capture, Sink sink) throws IOException, InterruptedException {
    Optional<Tuning> tuning =
        sink.radios().stream().filter(one -> one.interfaceName().equals(radio)).findFirst();
    AirtimeMeter meter = new AirtimeMeter(tuning.map(Tuning::channel).orElse(null));
    long dropped = capture.dropped();
    long startNanos = System.nanoTime();
    // A window ends with the queue empty, or a backlog would count towards the next one.
    boolean drained = false;
    while (System.nanoTime() - startNanos < window.toNanos() * (drained ? 1 : 2)) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      Capture.Frame frame = capture.next();
      drained = frame == null;
      if (frame != null && !meter.add(frame.bytes(), frame.length())) {
        sink.count("pcap.frames.skipped");
      }
    }
    List<Reading> readings = meter.readings(Duration.ofNanos(System.nanoTime() - startNanos));
    if (tuning.isEmpty()) {
      sink.warn(radio + " is not a mesh interface now; check the key in pcap.monitors");
    } else if (capture.dropped() != dropped) {
      sink.count("pcap.windows.incomplete");
    } else {
      readings.forEach(
          reading -> sink.report(new RadioReport(radio, name(), window.multipliedBy(5), reading)));
    }
  }
}
