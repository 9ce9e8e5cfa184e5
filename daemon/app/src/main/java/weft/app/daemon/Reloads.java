package weft.app.daemon;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigRenderOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import weft.app.config.ConfigSource;
import weft.app.config.Configuration;
import weft.app.log.Journal;
import weft.app.state.StateDirectory;
import weft.core.report.Refusal;
import weft.core.settings.SettingsException;
import weft.core.settings.Values;

/**
 * Which configuration is in force. One that is on trial gives way to the last trusted one unless it
 * is confirmed in time, and that holds across a crash or a power cut too.
 */
final class Reloads {
  private static final String UNCONFIRMED = "unconfirmed";
  private static final String TRUSTED = "trusted";

  private final ConfigSource source;
  private final StateDirectory state;
  private final Journal journal;
  private final ScheduledExecutorService timer;
  private final Consumer<Configuration> applier;
  private volatile Configuration current;
  private volatile @Nullable Trial trial;

  private record Trial(Configuration trusted, ScheduledFuture<?> expiry) {}

  Reloads(
      ConfigSource source,
      Configuration first,
      StateDirectory state,
      Journal journal,
      ScheduledExecutorService timer,
      Consumer<Configuration> applier) {
    this.source = source;
    this.current = first;
    this.state = state;
    this.journal = journal;
    this.timer = timer;
    this.applier = applier;
  }

  /** What to start with: the file, unless it is one that failed its trial. */
  static Configuration atStart(
      ConfigSource source, Configuration loaded, StateDirectory state, Journal journal) {
    Map<String, String> saved = state.trial();
    if (saved.isEmpty() || !render(loaded.written()).equals(saved.get(UNCONFIRMED))) {
      return loaded;
    }
    try {
      Configuration trusted =
          source.check(ConfigFactory.parseString(saved.getOrDefault(TRUSTED, "")));
      journal.warn(
          "reverted",
          source
              + " was never confirmed, so the configuration before it is used; mend the file, or"
              + " apply it with 'weft reload'");
      return trusted;
    } catch (SettingsException | ConfigException outdated) {
      journal.warn(
          "reverted",
          source
              + " was never confirmed, but is used, as the one before it no longer works: "
              + outdated.getMessage());
      return loaded;
    }
  }

  Configuration current() {
    return current;
  }

  /** How long the configuration on trial has left. */
  Optional<Duration> timeLeft() {
    return Optional.ofNullable(trial)
        .map(each -> Duration.ofNanos(Math.max(0, each.expiry().getDelay(TimeUnit.NANOSECONDS))));
  }

  /** Applies the file. A trial that is under way goes on, with a new limit if one is given. */
  synchronized void reload(Optional<Duration> confirmWithin) {
    Configuration next = read();
    Trial earlier = trial;
    Configuration trusted = earlier == null ? current : earlier.trusted();
    if (confirmWithin.isPresent()) {
      cancelTrial();
      long nanos = confirmWithin.get().toNanos();
      trial = new Trial(trusted, timer.schedule(this::expire, nanos, TimeUnit.NANOSECONDS));
    }
    boolean differs = trial != null && !next.written().equals(trusted.written());
    state.saveTrial(
        differs
            ? Map.of(UNCONFIRMED, render(next.written()), TRUSTED, render(trusted.written()))
            : Map.of());
    apply(next);
    journal.count("reloads");
    journal.info(
        "reloaded",
        "applied "
            + source
            + confirmWithin.map(t -> ", on trial for " + Values.format(t)).orElse(""));
  }

  synchronized void confirm() {
    if (trial == null) {
      throw Refusal.failed(
          state.trial().isEmpty()
              ? "nothing waits for confirmation; 'weft reload --confirm-within 60s' starts a trial"
              : "too late: the change has been taken back; apply it again with 'weft reload'");
    }
    cancelTrial();
    state.saveTrial(Map.of());
    journal.info("confirmed", "the configuration is confirmed");
  }

  private Configuration read() {
    Path file =
        source
            .file()
            .orElseThrow(
                () -> Refusal.failed("this daemon has no file; start it with --config FILE"));
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        throw new SettingsException(file + " cannot be read twice; start with a regular file");
      }
      return source.load();
    } catch (SettingsException wrong) {
      journal.count("reloads.refused");
      String line = wrong.getMessage() + " (the running configuration stays)";
      journal.warn("reload-refused", line);
      throw Refusal.usage(line);
    }
  }

  private void apply(Configuration next) {
    Configuration before = current;
    try {
      applier.accept(next);
      current = next;
    } catch (RuntimeException fault) {
      applier.accept(before);
      throw fault;
    }
  }

  private void cancelTrial() {
    Trial ended = trial;
    trial = null;
    if (ended != null) {
      ended.expiry().cancel(false);
    }
  }

  private synchronized void expire() {
    Trial ended = trial;
    // A confirmation or a new trial may have come while this waited for the lock.
    if (ended == null || ended.expiry().getDelay(TimeUnit.NANOSECONDS) > 0) {
      return;
    }
    try {
      apply(ended.trusted());
      journal.count("reloads.reverted");
      journal.warn(
          "reverted",
          "the reload was not confirmed and has been taken back; " + source + " still holds it");
    } catch (RuntimeException fault) {
      journal.fault(fault);
    } finally {
      trial = null;
    }
  }

  private static String render(Config config) {
    return config.root().render(ConfigRenderOptions.concise());
  }
}
