package weft.it.radio;

import static org.awaitility.Awaitility.await;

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
import java.util.function.BooleanSupplier;
import org.awaitility.core.ConditionTimeoutException;
import weft.app.control.Json;
import weft.it.support.Needs;
import weft.lab.system.Job;
import weft.lab.system.Output;

/** A QEMU machine without a network card, which runs the shell commands that it is given. */
final class Guest implements AutoCloseable {
  private static final String STATUS = "@status ";
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private static final String WEFT_HOME =
      Needs.checkout().resolve("packaging/target/weft").toString();
  private static final String JAVA_HOME = System.getProperty("java.home");

  /** The words that start Weft in the guest. */
  static final String WEFT = "env JAVA_HOME='%s' '%s/bin/weft'".formatted(JAVA_HOME, WEFT_HOME);

  /** Asks a control socket without the start of one more JVM. */
  private static final String ASK =
      "perl -MIO::Socket::UNIX -e '$s = IO::Socket::UNIX->new($ARGV[0]) or print(q({})), exit;"
          + " print $s qq({\"command\":\"show $ARGV[1]\",\"format\":\"json\"}\\n"
          + "); print scalar <$s>'";

  private final Duration patience;
  private final Path console;
  private final Process qemu;
  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();

  /**
   * Boots a machine whose console writes to a file, and whose commands come by the standard input.
   */
  Guest(List<String> qemuWords, Path console, Duration patience) throws IOException {
    this.console = console;
    this.patience = patience;
    // The kernel ends QEMU if this JVM is killed.
    List<String> command = new ArrayList<>(List.of("setpriv", "--pdeathsig=KILL"));
    command.addAll(qemuWords);
    command.addAll(List.of("-nic none -nodefaults -display none -no-reboot".split(" ")));
    qemu = new ProcessBuilder(command).redirectErrorStream(true).start();
    Thread reader = new Thread(this::read, "guest");
    reader.setDaemon(true);
    reader.start();
    answer("booting");
  }

  /** An x86-64 machine with four mac80211_hwsim radios, WireGuard, and the host's programs. */
  static Guest likeTheHost(Path scratch) throws IOException {
    Needs.that(
        System.getProperty("os.arch").equals("amd64"), "the guest runs on x86-64 hosts only");
    Path program = Needs.program("qemu-system-x86_64", "qemu-system-x86");
    Needs.program("busybox", "busybox-static");
    Needs.program("depmod", "kmod");
    Needs.program("iw", "iw");
    Needs.program("apt-get", "apt");
    Path image = image(scratch.resolve("make-guest.log"));
    Path console = scratch.resolve("console");
    List<String> command = new ArrayList<>(List.of(program.toString()));
    command.addAll(List.of("-accel tcg -cpu Nehalem -smp 2 -m 1024".split(" ")));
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
    Guest guest = new Guest(command, console, PATIENCE);
    // At the host's paths, the class-data archive that the build made still fits.
    String mount =
        "mkdir -p '%2$s'; mount -t 9p -o trans=virtio,version=9p2000.L,ro,cache=loose,msize=512000 %1$s '%2$s'";
    guest.sh(mount.formatted("weft", WEFT_HOME));
    guest.sh(mount.formatted("jdk", JAVA_HOME));
    return guest;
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

  /** Runs commands, which hold no single quote, in a network namespace. */
  String in(String node, String commands) {
    return sh("ip netns exec %s sh -ec '%s'".formatted(node, commands.strip()));
  }

  /** Writes a node's file, /run/NODE.conf. */
  void configure(String node, String settings) {
    sh(
        "echo '%2$s, state-dir = /run/%1$s, control.socket = /run/%1$s.sock' > /run/%1$s.conf"
            .formatted(node, settings));
  }

  /** Starts a daemon in the node's namespace, by the words that start Weft in this guest. */
  void start(String node, String weft, String settings) {
    configure(node, settings);
    sh(
        "ip netns exec %1$s %2$s run --config /run/%1$s.conf > /run/%1$s.log 2>&1 &"
            .formatted(node, weft));
  }

  /** Waits inside the guest, where asking again and again would take the daemons' processor. */
  void awaitDaemons(String... nodes) {
    for (String node : nodes) {
      sh(
          "until [ -S /run/%s.sock ]; do sleep 1; ip netns pids %1$s | grep -q . || { cat /run/%1$s.log; exit 1; }; done"
              .formatted(node));
    }
  }

  void reload(String node, String settings) {
    configure(node, settings);
    sh("kill -HUP " + (long) show(node, "status").get("pid").number());
  }

  /** Nothing is present in the answer while the daemon is starting. */
  Json show(String node, String what) {
    return Json.parse(sh(ASK + " /run/" + node + ".sock " + what)).get("result");
  }

  /** Waits for a condition, and prints the daemons' logs if it does not come. */
  void until(String what, BooleanSupplier condition) {
    try {
      await(what)
          .atMost(patience)
          .pollInSameThread()
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(500))
          .until(condition::getAsBoolean);
    } catch (ConditionTimeoutException late) {
      System.out.println(sh("tail -n 40 /run/*.log"));
      throw late;
    }
  }

  /** Waits until a node's ping is answered. */
  void awaitReach(String node, String address) {
    until(
        node + " reaching " + address,
        () -> in(node, "ping -qc 1 -W 2 " + address + " || true").contains(" 0% packet loss"));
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
      String line = lines.poll(patience.toSeconds(), TimeUnit.SECONDS);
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
