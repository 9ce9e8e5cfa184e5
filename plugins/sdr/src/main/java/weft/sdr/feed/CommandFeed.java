package weft.sdr.feed;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import weft.core.report.Printable;
import weft.linux.libc.Libc;
import weft.sdr.sweep.Band;
import weft.sdr.sweep.Lines;

/**
 * The output of a child process, started without a shell.
 *
 * <p>Where util-linux is installed the child leads a process group, so that whatever it starts ends
 * with it, loses the daemon's capabilities, and is killed by the kernel if the daemon is.
 */
public final class CommandFeed implements Feed {
  private static final long GRACE_MILLIS = 500;
  private static final int SIGKILL = 9;

  private final String label;
  private final boolean steered;
  private final Process process;
  private final Lines complaints = new Lines(300, this::complaint);
  private String lastComplaint = "";
  private List<Band> aimed = List.of();

  /**
   * Starts the command. The calling thread must outlive this feed: the kernel ties the child to it.
   *
   * @param label what errors call it
   * @param steered whether it takes a line of bands on its standard input
   */
  public CommandFeed(String label, List<String> command, boolean steered) throws IOException {
    this.label = label;
    this.steered = steered;
    require(command.get(0));
    List<String> words = new ArrayList<>();
    utilLinux("setsid").ifPresent(words::add);
    utilLinux("setpriv")
        .ifPresent(
            setpriv ->
                words.addAll(
                    List.of(
                        setpriv,
                        "--pdeathsig=KILL",
                        "--inh-caps=-net_admin,-net_raw,-net_bind_service",
                        "--")));
    words.addAll(command);
    ProcessBuilder builder = new ProcessBuilder(words);
    builder.environment().remove("NOTIFY_SOCKET");
    // soapy_power is a Python program, which would hold its rows back in a pipe.
    builder.environment().put("PYTHONUNBUFFERED", "1");
    process = builder.start();
    if (!steered) {
      process.getOutputStream().close();
    }
  }

  /** Throws if there is no such program. */
  public static void require(String program) throws IOException {
    if (find(program).isEmpty()) {
      throw new IOException(
          program + " is not an executable program; install it, or write its full path");
    }
  }

  private static Optional<Path> find(String program) {
    String folders = program.contains("/") ? "" : System.getenv().getOrDefault("PATH", "/usr/bin");
    return Arrays.stream(folders.split(":", -1))
        .map(folder -> Path.of(folder).resolve(program))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  /** BusyBox links these names to applets that lack the options. */
  private static Optional<String> utilLinux(String program) {
    return find(program).filter(file -> !Files.isSymbolicLink(file)).map(Path::toString);
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    boolean ended = !process.isAlive();
    int complained = readReady(process.getErrorStream(), buffer);
    complaints.accept(buffer, complained);
    int count = readReady(process.getInputStream(), buffer);
    if (ended && count == 0 && complained == 0) {
      complaints.finish();
      String cure = lastComplaint.isEmpty() ? "; run it by hand to see why" : ": " + lastComplaint;
      throw new IOException(label + " ended with status " + process.exitValue() + cure);
    }
    return count;
  }

  private static int readReady(InputStream stream, byte[] buffer) throws IOException {
    int ready = Math.min(stream.available(), buffer.length);
    return ready == 0 ? 0 : Math.max(0, stream.read(buffer, 0, ready));
  }

  private void complaint(String line) {
    if (!line.isBlank()) {
      lastComplaint = Printable.of(line.strip());
    }
  }

  @Override
  public void aim(List<Band> bands) {
    if (steered && !bands.equals(aimed)) {
      aimed = bands;
      String line = bands.stream().map(Band::toString).collect(Collectors.joining(",", "", "\n"));
      // A PrintStream hides the broken pipe of a dead child, whose reason read() is about to tell.
      new PrintStream(process.getOutputStream(), true, StandardCharsets.US_ASCII).print(line);
    }
  }

  /** Asks the child to end, so that it can release its device, and then leaves it no choice. */
  @Override
  public void close() {
    boolean interrupted = Thread.interrupted();
    List<ProcessHandle> family = process.descendants().toList();
    family.forEach(ProcessHandle::destroy);
    process.toHandle().destroy();
    try {
      process.waitFor(GRACE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException again) {
      interrupted = true;
    }
    family.forEach(ProcessHandle::destroyForcibly);
    Libc.kill((int) -process.pid(), SIGKILL);
    process.destroyForcibly();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
