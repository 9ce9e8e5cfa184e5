package weft.sdr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import weft.core.net.Channel;
import weft.core.net.LinkType;
import weft.core.settings.Settings;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.Reading;
import weft.core.spectrum.SourcePlugin.Sink;
import weft.core.spectrum.SourcePlugin.Source;
import weft.core.spectrum.SourcePlugin.Tuning;

/** A sensor on a thread of its own, with radios "low" on channel 36 and "high" on 44. */
final class RunningSensor implements Sink, AutoCloseable {
  final List<RadioReport> reports = new CopyOnWriteArrayList<>();
  final List<String> warnings = new CopyOnWriteArrayList<>();
  volatile List<Tuning> radios = List.of(radio("low", 36), radio("high", 44));

  private final Map<String, Integer> counters = new ConcurrentHashMap<>();
  private final Thread thread;
  private volatile String failure = "";

  /** Starts the sensor whose section has this text. */
  RunningSensor(String section) {
    Source source = configure("sdr.sensors.roof { " + section + " }").get(0);
    thread = new Thread(() -> run(source));
    thread.start();
  }

  static List<Source> configure(String text) {
    Config defaults = ConfigFactory.parseResources("reference.conf");
    Settings root = Settings.over(defaults, ConfigFactory.parseString(text));
    return new SdrPlugin().configure(root.section("sdr"));
  }

  static Tuning radio(String name, int channel) {
    return new Tuning(name, channel, LinkType.WIRELESS, Channel.ofNumber(channel));
  }

  private void run(Source source) {
    try {
      source.run(this);
    } catch (IOException ended) {
      failure = ended.getMessage();
    } catch (InterruptedException stopped) {
      failure = "interrupted";
    }
  }

  List<Reading> readings(String radio) {
    return reports.stream()
        .filter(report -> report.interfaceName().equals(radio) && !report.validFor().isZero())
        .map(RadioReport::reading)
        .toList();
  }

  /** Waits for a reading, and forgets all that came so far. */
  void awaitNext(String radio, Reading reading) {
    until(() -> readings(radio).contains(reading) || !failure.isEmpty());
    assertThat(failure).isEmpty();
    reports.clear();
  }

  String awaitFailure() {
    until(() -> !failure.isEmpty());
    return failure;
  }

  void awaitCount(String counter, int least) {
    until(() -> counter(counter) >= least || !failure.isEmpty());
    assertThat(failure).isEmpty();
  }

  static void until(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(3)).pollInterval(Duration.ofMillis(20)).until(condition);
  }

  int counter(String name) {
    return counters.getOrDefault(name, 0);
  }

  @Override
  public List<Tuning> radios() {
    return radios;
  }

  @Override
  public void report(RadioReport report) {
    reports.add(report);
  }

  @Override
  public void count(String counter) {
    counters.merge(counter, 1, Integer::sum);
  }

  @Override
  public void warn(String causeAndCure) {
    warnings.add(causeAndCure);
  }

  @Override
  public void close() {
    thread.interrupt();
    until(() -> !thread.isAlive());
  }
}
