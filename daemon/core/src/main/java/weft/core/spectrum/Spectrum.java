package weft.core.spectrum;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weft.core.time.Scheduler;
import weft.core.time.Timer;

/** The latest reading of each kind from each source, per interface. A stale one is forgotten. */
public final class Spectrum {
  private final Scheduler scheduler;
  private final Runnable changed;
  private final Map<String, List<Sample<?>>> byInterface = new HashMap<>();
  private final Timer expiry;

  /** A reading, who made it and when. */
  public record Sample<R extends Reading>(R reading, String source, long takenAt, long staleAt) {}

  /** {@code changed} runs after every report and expiry. */
  public Spectrum(Scheduler scheduler, Runnable changed) {
    this.scheduler = scheduler;
    this.changed = changed;
    this.expiry = scheduler.timer(this::expire);
  }

  public void accept(RadioReport report) {
    Reading reading = report.reading();
    List<Sample<?>> samples =
        byInterface.computeIfAbsent(report.interfaceName(), name -> new ArrayList<>());
    if (reading instanceof Reading.Tuned
        && latest(report.interfaceName(), Reading.Tuned.class)
            .filter(old -> !old.reading().equals(reading))
            .isPresent()) {
      // What was known of the old channel says nothing of the new one. But an alarm of the source
      // that reports the move stays until that source ends it: a radar may cover both channels.
      samples.removeIf(
          old ->
              !(old.reading() instanceof Reading.Hardware)
                  && !(alarms(old.reading()) && old.source().equals(report.source())));
    }
    samples.removeIf(
        old ->
            old.source().equals(report.source()) && old.reading().getClass() == reading.getClass());
    if (plausible(reading) && report.validFor().compareTo(Duration.ZERO) > 0) {
      long now = scheduler.now();
      Duration longest = Duration.ofDays(3650);
      long staleAt =
          now + (report.validFor().compareTo(longest) > 0 ? longest : report.validFor()).toNanos();
      samples.add(new Sample<>(reading, report.source(), now, staleAt));
      expiry.by(staleAt);
    }
    changed.run();
  }

  private static boolean plausible(Reading reading) {
    return !(reading instanceof Reading.Busy busy)
        || (busy.fraction() >= 0 && busy.fraction() <= 1);
  }

  /**
   * The newest reading of a kind; but a primary user or its region counts if any source says so.
   */
  public <R extends Reading> Optional<Sample<R>> latest(String interfaceName, Class<R> kind) {
    Sample<?> found = null;
    for (Sample<?> sample : byInterface.getOrDefault(interfaceName, List.of())) {
      if (kind.isInstance(sample.reading())
          && (found == null || !alarms(found.reading()) || alarms(sample.reading()))) {
        found = sample;
      }
    }
    return found == null
        ? Optional.empty()
        : Optional.of(
            new Sample<>(
                kind.cast(found.reading()), found.source(), found.takenAt(), found.staleAt()));
  }

  private static boolean alarms(Reading reading) {
    return (reading instanceof Reading.Primary primary && primary.active())
        || (reading instanceof Reading.Region region && region.inside());
  }

  private void expire() {
    long now = scheduler.now();
    boolean expired = false;
    for (List<Sample<?>> samples : byInterface.values()) {
      expired |= samples.removeIf(sample -> sample.staleAt() <= now);
      samples.forEach(sample -> expiry.by(sample.staleAt()));
    }
    byInterface.values().removeIf(List::isEmpty);
    if (expired) {
      changed.run();
    }
  }
}
