package weft.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.NativeLibrary;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/**
 * A thread in a network namespace of its own. Sockets, threads and commands that it starts live
 * there too, and the namespace ends with the last of them.
 */
public final class Namespace implements AutoCloseable {
  private static final int CLONE_NEWNS = 0x20000;
  private static final int CLONE_NEWNET = 0x40000000;

  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final String threadId;
  private int connections;

  public Namespace() {
    require(call(() -> unshare(CLONE_NEWNET)), "root, to make a network namespace");
    threadId = call(() -> Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName() + "");
    require(succeeds("command -v ip && command -v nft && command -v ping"), "ip, nft and ping");
    // A new namespace copies these from the machine's.
    sh(
        """
        ip link set dev lo up
        cd /proc/sys/net
        echo 0 > ipv4/ip_forward
        for d in all default lo; do
          echo 0 > ipv4/conf/$d/rp_filter; echo 1 > ipv4/conf/$d/send_redirects
          echo 0 > ipv6/conf/$d/accept_dad
        done
        """);
  }

  /** Skips the test without a prerequisite, except in CI. */
  public static void require(boolean met, String what) {
    if ("true".equals(System.getenv("CI"))) {
      assertThat(met).as("this test needs " + what).isTrue();
    }
    assumeTrue(met, "this test needs " + what);
  }

  public static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(assertion);
  }

  public <T> T call(Callable<T> work) {
    try {
      return thread.submit(work).get();
    } catch (ExecutionException failure) {
      throw failure.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(failure.getCause());
    } catch (InterruptedException interrupted) {
      throw new IllegalStateException(interrupted);
    }
  }

  /** Runs a script that must succeed, and returns its output. */
  public String sh(String script) {
    Result result = run(script);
    assertThat(result.status).as("%s%n%s", script, result.output).isZero();
    return result.output;
  }

  public List<String> lines(String script) {
    return sh(script).lines().map(line -> line.strip().replaceAll("\\s+", " ")).toList();
  }

  public boolean succeeds(String script) {
    return run(script).status == 0;
  }

  /** Joins two namespaces with a veth pair that has this name at both ends. */
  public void connect(String name, Namespace peer) {
    // With the same index at both ends, the kernel would report the carrier up to a second late.
    int index = 100 + ++connections;
    sh(
        "ip link add name %s index %d up type veth peer name %1$s index 99 netns %s"
            .formatted(name, index, peer.threadId));
    peer.sh("ip link set dev " + name + " up");
    for (Namespace end : List.of(this, peer)) {
      eventually(() -> assertThat(end.sh("ip link show dev " + name)).contains("state UP"));
    }
  }

  /** Gives the thread its own mounts, with /proc/sys read-only as in a container. */
  public void freezeProcSys() {
    require(call(() -> unshare(CLONE_NEWNS)), "root, to make a mount namespace");
    sh("mount --make-rprivate / && mount -o bind,ro /proc/sys /proc/sys");
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  private record Result(int status, String output) {}

  private Result run(String script) {
    return call(
        () -> {
          Process shell = new ProcessBuilder("sh", "-ec", script).redirectErrorStream(true).start();
          String output = new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
          return new Result(shell.waitFor(), output.strip());
        });
  }

  private static boolean unshare(int kind) {
    return NativeLibrary.getProcess().getFunction("unshare").invokeInt(new Object[] {kind}) == 0;
  }
}
