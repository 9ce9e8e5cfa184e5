package weft.it.radio;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import weft.it.support.Needs;
import weft.lab.system.Job;
import weft.lab.system.Output;

/** A QEMU machine with four mac80211_hwsim radios, no network card, and the host's programs. */
final class Guest implements AutoCloseable {
  private static final String STATUS = "@status ";
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private static final String WEFT_HOME =
      Needs.checkout().resolve("packaging/target/weft").toString();
  private static final String JAVA_HOME = System.getProperty("java.home");

  /** The words that start Weft in the guest. */
  static final String WEFT = "env JAVA_HOME='%s' '%s/bin/weft'".formatted(JAVA_HOME, WEFT_HOME);

  private final Path console;
  private final Process qemu;
  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();

  /** Boots it, with its console's output in a scratch folder. */
  Guest(Path scratch) throws IOException {
    Needs.that(
        System.getProperty("os.arch").equals("amd64"), "the guest runs on x86-64 hosts only");
    Path program = Needs.program("qemu-system-x86_64", "qemu-system-x86");
    Needs.program("busybox", "busybox-static");
    Needs.program("depmod", "kmod");
    Needs.program("iw", "iw");
    Needs.program("apt-get", "apt");
    Path image = image(scratch.resolve("make-guest.log"));
    console = scratch.resolve("console");
    // The kernel ends QEMU if this JVM is killed.
    List<String> command =
        new ArrayList<>(List.of("setpriv", "--pdeathsig=KILL", program.toString()));
    command.addAll(
        List.of("-accel tcg -cpu Nehalem -smp 2 -m 1024 -nic none -nodefaults".split(" ")));
    command.addAll(List.of("-display none -no-reboot".split(" ")));
    command.addAll(List.of("-kernel", image + "/vmlinuz", "-initrd", image + "/initrd"));
    command.addAll(
        List.of(
            "-append",
            "console=ttyS0 quiet panic=-1 mitigations=off no_timer_check cryptomgr.notests"));
    command.addAll(List.of("-serial", "file:" + console, "-serial", "stdio"));
    Map.of("usr", "/usr", "etc", "/etc", "weft", WEFT_HOME, "jdk", JAVA_HOME)
        .forEach(
            (tag, path) -> {
              command.add("-virtfs");
              command.add(
                  "local,security_model=none,readonly=on,multidevs=remap,mount_tag="
                      + tag
                      + ",path="
                      + path);
            });
    qemu = new ProcessBuilder(command).redirectErrorStream(true).start();
    Thread reader = new Thread(this::read, "guest");
    reader.setDaemon(true);
    reader.start();
    answer("booting");
    // At the host's paths, the class-data archive that the build made still fits.
    String mount =
        "mkdir -p '%2$s'; mount -t 9p -o trans=virtio,version=9p2000.L,ro,cache=loose,msize=512000 %1$s '%2$s'";
    sh(mount.formatted("weft", WEFT_HOME));
    sh(mount.formatted("jdk", JAVA_HOME));
  }

  private static Path image(Path log) {
    String home = System.getProperty("user.home");
    Path cache =
        Path.of(System.getenv().getOrDefault("XDG_CACHE_HOME", home + "/.cache"), "weft", "guest");
    Path maker =
        Needs.checkout().resolve("integration-tests/src/test/resources/weft/it/radio/make-guest");
    try (Job job = new Job(List.of("sh", maker.toString(), cache.toString()), Map.of(), log, log)) {
      Output made = job.await(Duration.ofMinutes(10));
      Needs.that(made.ok(), "Debian's kernel package cannot be had: " + made.stdout());
    }
    return cache;
  }

  private void read() {
    try {
      qemu.inputReader(StandardCharsets.UTF_8).lines().forEach(lines::add);
    } catch (UncheckedIOException closed) {
      lines.add(closed.getMessage());
    }
    lines.add(STATUS + "of a guest that has stopped");
  }

  /** Runs shell commands that must succeed, and gives their output. */
  String sh(String commands) {
    String line = commands.strip().replace("\n", "; ") + "\n";
    try {
      qemu.getOutputStream().write(line.getBytes(StandardCharsets.UTF_8));
      qemu.getOutputStream().flush();
      return answer(commands);
    } catch (IOException stopped) {
      throw new UncheckedIOException(stopped);
    }
  }

  private String answer(String task) throws IOException {
    StringJoiner output = new StringJoiner("\n");
    String line = next();
    for (; !line.startsWith(STATUS); line = next()) {
      output.add(line);
    }
    if (!line.equals(STATUS + 0)) {
      String printed =
          Files.exists(console) ? Files.readString(console, StandardCharsets.ISO_8859_1) : "";
      throw new AssertionError(task + ": " + line + "\n" + output + "\n" + printed);
    }
    return output.toString().strip();
  }

  private String next() throws IOException {
    try {
      String line = lines.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
      if (line == null) {
        close();
        return STATUS + "of a guest that does not answer";
      }
      return line;
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new IOException(stopped);
    }
  }

  @Override
  public void close() {
    qemu.destroyForcibly().onExit().join();
  }
}
