package weft.lab.mesh;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.app.control.ControlClient;
import weft.app.control.Json;
import weft.core.report.Refusal;
import weft.core.report.Request;
import weft.core.settings.Spelling;
import weft.core.settings.Values;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.system.Output;
import weft.lab.system.ProcessFacts;
import weft.lab.system.Script;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Node;
import weft.lab.topology.Port;

/** A router in a running lab, with its daemon. */
public final class LabNode extends Machine {
  private final DaemonSetup setup;
  private volatile @Nullable Job daemon;

  LabNode(Lab lab, DaemonSetup setup) {
    super(lab, setup.node().name(), setup.node().address());
    this.setup = setup;
  }

  public Node plan() {
    return setup.node();
  }

  public List<Port> ports() {
    return setup.ports();
  }

  public Port port(String interfaceName) {
    List<String> names = ports().stream().map(Port::name).toList();
    if (!names.contains(interfaceName)) {
      throw Refusal.usage(
          "%s has no interface \"%s\"; %s"
              .formatted(name(), interfaceName, Spelling.cure(interfaceName, names)));
    }
    return ports().get(names.indexOf(interfaceName));
  }

  public Path configFile() {
    return setup.configFile();
  }

  /** Puts these lines after the planned configuration, in place of those given before. */
  public LabNode configure(String lines) {
    Disk.write(configFile(), setup.config() + lines + "\n");
    return this;
  }

  public Path stateDir() {
    return folder().resolve("state");
  }

  public Path socket() {
    return Launcher.socket(lab.site(), name());
  }

  public Path logFile() {
    return lab.site().logFile(name());
  }

  /** All that its daemons have printed. */
  public String log() {
    return Disk.read(logFile());
  }

  /** Starts the daemon and waits until it is ready. */
  public LabNode start() {
    return launch().awaitReady();
  }

  /**
   * Starts the daemon without waiting.
   *
   * @param wrapper words to put before its command line, such as "env", "NAME=value"
   */
  public LabNode launch(String... wrapper) {
    if (running()) {
      throw Refusal.failed("the daemon of " + name() + " is already running; stop it first");
    }
    if (plan().daemon() != Daemon.NONE) {
      List<String> command = new ArrayList<>(List.of(wrapper));
      command.addAll(setup.command());
      daemon = spawn(command, logFile(), logFile());
    }
    return this;
  }

  /** Waits until Weft answers on its control socket. The other daemons give no such sign. */
  public LabNode awaitReady() {
    if (plan().daemon() == Daemon.WEFT) {
      Wait.until(
          "the daemon of " + name() + " to answer", Wait.PATIENCE.multipliedBy(3), this::answers);
    }
    return this;
  }

  private boolean answers() {
    checkDaemon();
    try {
      return show("status").present();
    } catch (Refusal notYet) {
      return false;
    }
  }

  /** Fails, with the daemon's last words, if it has ended without being told to. */
  void checkDaemon() {
    Job job = daemon;
    if (job != null && !job.running()) {
      throw Refusal.failed(
          "%s on %s ended with exit code %s: %s"
              .formatted(
                  Values.word(plan().daemon()),
                  name(),
                  job.await(Duration.ZERO).exitCode(),
                  log().strip().lines().reduce("it printed nothing", (earlier, last) -> last)));
    }
  }

  public boolean running() {
    Job job = daemon;
    return job != null && job.running();
  }

  /** Ends the daemon with SIGTERM. */
  public Output stop() {
    return release().stop();
  }

  /** Ends the daemon with SIGKILL. */
  public LabNode kill() {
    release().close();
    return this;
  }

  /** Waits for a daemon that has been told to end in some other way. */
  public Output awaitExit() {
    return release().await(Wait.PATIENCE);
  }

  /** Sends the daemon a signal such as "HUP" or "STOP". */
  public void signal(String signal) {
    job().signal(signal);
  }

  /** The daemon's process, with its memory and processor time. */
  public ProcessFacts process() {
    return new ProcessFacts(job().pid());
  }

  private Job release() {
    Job job = job();
    daemon = null;
    return job;
  }

  private Job job() {
    return Optional.ofNullable(daemon)
        .orElseThrow(() -> Refusal.failed(name() + " has no daemon running; start it first"));
  }

  public ControlClient control() {
    return new ControlClient(socket());
  }

  /** What {@code weft show WHAT --json} prints. */
  public Json show(String what) {
    return ask(Request.of("show " + what));
  }

  /** One of {@code weft show counters}; 0 until it has counted something. */
  public long counter(String counterName) {
    return show("counters").get("counters").where("name", counterName).stream()
        .mapToLong(row -> (long) row.get("value").number())
        .sum();
  }

  public Json ask(Request request) {
    return Json.of(control().call(request));
  }

  /** Reports that a primary user has appeared on a radio's channel, or has left it. */
  public void primaryUser(String interfaceName, boolean active) {
    ask(
        Request.of("spectrum report")
            .with("interface", interfaceName)
            .with("primary", active ? "on" : "off"));
  }

  /** Takes the carrier from an interface, or gives it back. */
  public void carrier(String interfaceName, boolean on) {
    lab.air().carrier(List.of(port(interfaceName)), on);
  }

  /** Deletes an interface, as when a USB radio is pulled out. */
  public void unplug(String interfaceName) {
    lab.air().unplug(port(interfaceName));
  }

  /** Brings a deleted interface back, under a new index. */
  public void plug(String interfaceName) {
    lab.air().plug(port(interfaceName));
    new Script().ip(namespace(), Plumbing.raise(plan(), port(interfaceName))).run();
  }
}
