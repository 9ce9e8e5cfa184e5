package weft.app.daemon;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import weft.app.config.ConfigSource;
import weft.app.config.Configuration;
import weft.app.config.Installation;
import weft.app.log.Event;
import weft.app.log.Journal;
import weft.app.log.Logging;
import weft.app.log.Subscription;
import weft.app.loop.Loop;
import weft.app.metrics.Figures;
import weft.app.plugin.DaemonAccess;
import weft.app.server.ControlServer;
import weft.app.state.StateDirectory;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.settings.Values;
import weft.linux.service.Privileges;
import weft.linux.service.ServiceManager;

/** One run of the daemon. The thread that calls {@link #run} becomes the protocol loop. */
public final class Daemon implements DaemonAccess {
  /** After the goodbye, packets are still forwarded this long, while neighbours turn away. */
  private static final int LINGER_MILLIS = 200;

  private static final int SERVICE_RETRY_SECONDS = 5;

  private final String started = Event.format(Instant.now());
  private final ConfigSource source;
  private final Journal journal;
  private final StateDirectory state;
  private final CompletableFuture<Ending> ending;
  private final Loop loop;
  private final Protocol protocol;
  private final Services services;
  private final Reloads reloads;
  private final ServiceManager systemd = new ServiceManager(System.getenv());
  private final ScheduledExecutorService chores =
      Executors.newSingleThreadScheduledExecutor(Threads.named("chores"));

  private enum Ending {
    /** Say goodbye and clean up. */
    STOP,
    /** Leave everything for a run that somebody else starts. */
    HAND_OVER,
    /** Leave everything, and become the next run. */
    RESTART
  }

  private Daemon(ConfigSource source, Configuration loaded, CompletableFuture<Ending> ending) {
    this.source = source;
    this.ending = ending;
    journal = new Journal();
    state = new StateDirectory(loaded.stateDir(), journal);
    Configuration first = Reloads.atStart(source, loaded, state, journal);
    state.moveTo(first.stateDir());
    Logging.level(first.logLevel());
    loop = new Loop(journal::fault);
    protocol = new Protocol(loop, journal, first, state);
    services = new Services(this, journal);
    reloads = new Reloads(source, first, state, journal, chores, this::apply);
  }

  /** Routes until told to end, and returns the exit code. */
  public static int run(ConfigSource source) {
    CompletableFuture<Ending> ending = new CompletableFuture<>();
    CompletableFuture<Daemon> ready = new CompletableFuture<>();
    OwnProcess.onSignal("TERM", () -> ending.complete(Ending.STOP));
    OwnProcess.onSignal("INT", () -> ending.complete(Ending.STOP));
    OwnProcess.onSignal("USR1", () -> ending.complete(Ending.HAND_OVER));
    OwnProcess.onSignal("HUP", () -> ready.join().reloadQuietly());
    OwnProcess.keepFilesPrivate();
    Configuration loaded = source.load();
    Privileges.missing()
        .ifPresent(
            line -> {
              throw Refusal.failed(line);
            });
    Path socket = loaded.control().socket();
    if (ControlServer.inUse(socket)) {
      throw Refusal.failed(
          "another weft is running at "
              + socket
              + "; stop it first, or, for another network namespace, set another control.socket");
    }
    try {
      Daemon daemon = new Daemon(source, loaded, ending);
      daemon.start();
      ready.complete(daemon);
      daemon.finish(daemon.route());
      return 0;
    } catch (InterruptedException unexpected) {
      Thread.currentThread().interrupt();
      return 1;
    } finally {
      Logging.finish();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void start() throws InterruptedException {
    Logging.stopBlocking();
    Thread.setDefaultUncaughtExceptionHandler((thread, fault) -> journal.fault(fault));
    Configuration first = reloads.current();
    journal.info(
        "started",
        "weft "
            + Installation.version()
            + " runs in mode "
            + first.router().modeName()
            + " from "
            + source
            + "; its control socket is "
            + first.control().socket());
    state.saveProtocol(first.kernel().protocol());
    state.start();
    // The kernel layer has already posted the interfaces, which the sources will ask for.
    protocol.settle();
    protocol.sensors().configure(first.sources());
    services.configure(first);
    chores.scheduleWithFixedDelay(
        services::startMissing, SERVICE_RETRY_SECONDS, SERVICE_RETRY_SECONDS, TimeUnit.SECONDS);
    systemd.watchdogInterval().ifPresent(pause -> loop.every(pause, systemd::feedWatchdog));
    systemd.status("mode " + first.router().modeName());
    systemd.ready();
    ending.thenRun(() -> loop.post(() -> {}));
  }

  private Ending route() {
    while (!ending.isDone()) {
      protocol.turn();
    }
    return ending.join();
  }

  private void finish(Ending how) throws InterruptedException {
    if (how == Ending.RESTART) {
      systemd.reloading();
      systemd.feedWatchdog();
    } else {
      systemd.stopping();
    }
    loop.refuseCalls();
    if (how == Ending.STOP) {
      journal.info("stopping", "saying goodbye and removing the routes");
      protocol.sayGoodbye();
      Thread.sleep(LINGER_MILLIS);
    } else {
      Duration hold = reloads.current().restartHold();
      journal.info(
          "suspending",
          "the routes stay; neighbours wait " + Values.format(hold) + " for the next run");
      protocol.suspend(hold);
    }
    protocol.close(how != Ending.STOP);
    services.close();
    protocol.sensors().configure(Map.of());
    state.close();
    if (how == Ending.RESTART) {
      Logging.finish();
      new Successor(source).takeOver();
    }
  }

  @Override
  public Report command(Request request) {
    return switch (request.command()) {
      case "reload" -> reload(request.optional("confirm-within", Daemon::trialTime));
      case "confirm" -> {
        reloads.confirm();
        yield describeRun(new Report());
      }
      case "restart" -> restart();
      case "show counters" -> CountersReport.of(figures());
      case "show status" -> {
        Report status = describeRun(loop.call(() -> protocol.command(request)));
        journal.listWarnings(status.table("warnings"));
        yield status;
      }
      default -> loop.call(() -> protocol.command(request));
    };
  }

  @Override
  public Subscription subscribe() {
    return journal.subscribe();
  }

  @Override
  public Figures figures() {
    return protocol.figures();
  }

  private Report describeRun(Report report) {
    report
        .facts()
        .put("version", Installation.version())
        .put("configuration", source)
        .detail("started", started)
        .detail("pid", ProcessHandle.current().pid())
        .detail("transport", loop.transport());
    reloads.timeLeft().ifPresent(left -> report.facts().seconds("confirmWithin", left.toNanos()));
    return report;
  }

  private static Duration trialTime(String text) {
    Duration time = Values.duration(text);
    if (time.toSeconds() < 1 || time.compareTo(Duration.ofDays(1)) > 0) {
      throw new IllegalArgumentException(text + " is out of range; write from 1s to 24h");
    }
    return time;
  }

  private Report reload(Optional<Duration> confirmWithin) {
    systemd.reloading();
    try {
      reloads.reload(confirmWithin);
      return describeRun(new Report());
    } finally {
      systemd.ready();
    }
  }

  private void reloadQuietly() {
    try {
      reload(Optional.empty());
    } catch (Refusal refusal) {
      journal.warn("reload-refused", String.valueOf(refusal.getMessage()));
    }
  }

  private void apply(Configuration next) {
    loop.call(
        () -> {
          protocol.reconfigure(next);
          return next;
        });
    Logging.level(next.logLevel());
    state.saveProtocol(next.kernel().protocol());
    state.moveTo(next.stateDir());
    services.configure(next);
    systemd.status("mode " + next.router().modeName());
    try {
      protocol.sensors().configure(next.sources());
    } catch (InterruptedException ended) {
      Thread.currentThread().interrupt();
    }
  }

  private Report restart() {
    if (reloads.timeLeft().isPresent()) {
      throw Refusal.failed(
          "a reload is on trial; run 'weft confirm', or wait until it is taken back");
    }
    try {
      new Successor(source).vet();
      ending.complete(Ending.RESTART);
    } catch (InterruptedException ended) {
      Thread.currentThread().interrupt();
    }
    return describeRun(new Report());
  }
}
