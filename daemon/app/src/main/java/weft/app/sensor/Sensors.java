package weft.app.sensor;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import weft.app.config.Section;
import weft.app.log.Journal;
import weft.app.loop.Loop;
import weft.core.report.Report;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.SourcePlugin;

/** All configured sources, and the daemon as they see it. */
public final class Sensors implements SourcePlugin.Sink {
  private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(2);
  private static final int BACKLOG = 64;

  private final Loop loop;
  private final Journal journal;
  private final Consumer<RadioReport> receiver;
  private final Semaphore room = new Semaphore(BACKLOG);
  private final Map<String, Section<List<Supervisor>>> running = new ConcurrentSkipListMap<>();
  private volatile List<SourcePlugin.Tuning> radios = List.of();

  /** The receiver is called on the loop. */
  public Sensors(Loop loop, Journal journal, Consumer<RadioReport> receiver) {
    this.loop = loop;
    this.journal = journal;
    this.receiver = receiver;
  }

  /** Restarts the sources of each plugin whose section has changed. This may wait for old ones. */
  public synchronized void configure(Map<String, Section<List<SourcePlugin.Source>>> wanted)
      throws InterruptedException {
    List<Supervisor> outdated = new ArrayList<>();
    running.forEach(
        (plugin, section) -> {
          if (!section.sameAs(wanted.get(plugin))) {
            outdated.addAll(section.value());
            running.remove(plugin);
          }
        });
    Supervisor.stop(outdated, STOP_PATIENCE);
    wanted.forEach(
        (plugin, section) ->
            running.computeIfAbsent(
                plugin,
                absent ->
                    new Section<>(
                        section.written(), section.value().stream().map(this::start).toList())));
  }

  /** Tells the sources which mesh interfaces there are. */
  public void tuned(List<SourcePlugin.Tuning> tunings) {
    radios = List.copyOf(tunings);
  }

  /** Adds the table of sources. */
  public void describe(Report status) {
    running
        .values()
        .forEach(each -> each.value().forEach(source -> source.describe(status.addRow("sources"))));
  }

  @Override
  public List<SourcePlugin.Tuning> radios() {
    return radios;
  }

  /** A source that reports faster than the loop takes it in is slowed down. */
  @Override
  public void report(RadioReport report) {
    try {
      room.acquire();
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      return;
    }
    journal.count("sources.reports");
    loop.post(
        () -> {
          room.release();
          receiver.accept(report);
        });
  }

  @Override
  public void count(String counter) {
    journal.count(counter);
  }

  @Override
  public void warn(String causeAndCure) {
    journal.warn("source", causeAndCure);
  }

  private Supervisor start(SourcePlugin.Source source) {
    Supervisor supervisor = new Supervisor(source, this, journal, FIRST_PAUSE);
    supervisor.start();
    return supervisor;
  }
}
