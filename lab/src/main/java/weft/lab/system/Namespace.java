package weft.lab.system;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;

/** A named network namespace, as {@code ip netns} keeps it. */
public record Namespace(String name) {
  public static final Path FOLDER = Path.of("/run/netns");

  private static final int CLONE_NEWNET = 0x40000000;

  /** The command line that runs a program in here. */
  public List<String> command(List<String> program) {
    return Stream.concat(Stream.of("ip", "netns", "exec", name), program.stream()).toList();
  }

  /** Runs Java code in here. A socket that it opens stays here, whichever thread uses it later. */
  public <T> T call(Disk.Access<T> work) {
    try {
      return CompletableFuture.supplyAsync(
              () -> {
                enter();
                return Disk.get(work);
              },
              task -> background(name, task))
          .join();
    } catch (CompletionException failure) {
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    }
  }

  /** Starts a thread that does not keep the program alive. */
  public static Thread background(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Moves the calling thread here for good. */
  public void enter() {
    String attempt = "enter the namespace " + name;
    int fd = LibC.check(LibC.CALL.open(FOLDER.resolve(name).toString(), LibC.O_CLOEXEC), attempt);
    try {
      LibC.check(LibC.CALL.setns(fd, CLONE_NEWNET), attempt);
    } finally {
      LibC.CALL.close(fd);
    }
  }
}
