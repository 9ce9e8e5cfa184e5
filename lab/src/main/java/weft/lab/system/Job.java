package weft.lab.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import weft.core.report.Refusal;

/** A running program. Its output goes to files, so that it never waits for a reader. */
public final class Job implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final List<String> command;
  private final Path stdout;
  private final Path stderr;
  private final Process process;

  /** Starts a program whose output is appended to these files, which may be the same. */
  public Job(List<String> command, Map<String, String> environment, Path stdout, Path stderr) {
    this.command = List.copyOf(command);
    this.stdout = stdout;
    this.stderr = stderr;
    List<String> resolved = new ArrayList<>(command);
    Tool.onPath(command.get(0)).ifPresent(program -> resolved.set(0, program.toString()));
    ProcessBuilder builder =
        new ProcessBuilder(resolved)
            .redirectInput(Path.of("/dev/null").toFile())
            .redirectOutput(ProcessBuilder.Redirect.appendTo(stdout.toFile()))
            .redirectError(ProcessBuilder.Redirect.appendTo(stderr.toFile()));
    builder.environment().put("LC_ALL", "C.UTF-8");
    builder.environment().put("PATH", Tool.searchPath());
    builder.environment().putAll(environment);
    try {
      process = builder.start();
    } catch (IOException failure) {
      throw Refusal.failed(String.valueOf(failure.getMessage()));
    }
  }

  /** Runs a program to its end. */
  public static Output run(List<String> command, Map<String, String> environment) {
    return run(command, environment, PATIENCE);
  }

  public static Output run(List<String> command, Map<String, String> environment, Duration limit) {
    Path stdout = Disk.get(() -> Files.createTempFile("weft-lab", ".out"));
    Path stderr = Disk.get(() -> Files.createTempFile("weft-lab", ".err"));
    try (Job job = new Job(command, environment, stdout, stderr)) {
      return job.await(limit);
    } finally {
      Disk.remove(stdout);
      Disk.remove(stderr);
    }
  }

  public static Output run(String... command) {
    return run(List.of(command), Map.of());
  }

  public long pid() {
    return process.pid();
  }

  public boolean running() {
    return process.isAlive();
  }

  /** All that it has written so far. */
  public String output() {
    return Disk.read(stdout) + (stderr.equals(stdout) ? "" : Disk.read(stderr));
  }

  public Output await(Duration limit) {
    try {
      if (!process.waitFor(limit.toNanos(), TimeUnit.NANOSECONDS)) {
        throw Refusal.failed(
            "\"" + String.join(" ", command) + "\" did not end within " + limit.toSeconds() + " s");
      }
    } catch (InterruptedException interrupted) {
      throw Wait.interrupted();
    }
    return new Output(command, process.exitValue(), Disk.read(stdout), Disk.read(stderr));
  }

  /** Sends a signal such as "HUP" or "STOP". */
  public void signal(String name) {
    run("sh", "-c", "kill -s \"$0\" \"$1\"", name, Long.toString(pid())).checked();
  }

  /** Sends SIGTERM and waits for the end. */
  public Output stop() {
    process.destroy();
    return await(Duration.ofSeconds(20));
  }

  /** Sends SIGKILL and waits for the end. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
