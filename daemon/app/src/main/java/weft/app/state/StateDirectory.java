package weft.app.state;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import weft.app.log.Journal;
import weft.core.host.SavedState;
import weft.linux.Kernel;

/** The daemon's state files, and the thread that writes them. */
public final class StateDirectory {
  private static final int RETRY_SECONDS = 30;
  private static final int LAST_WRITE_MILLIS = 3000;

  private final StateFile router;
  private final StateFile sysctls;
  private final StateFile uplinks;
  private final StateFile trial;
  private final StateFile kernel;
  private final Semaphore changes = new Semaphore(0);
  private final Thread writer = new Thread(this::keepWriting, "state");
  private volatile Path directory;
  private volatile boolean closing;

  /** Reads the files. Until {@link #start}, only the kernel's store writes. */
  public StateDirectory(Path directory, Journal journal) {
    this.directory = directory;
    router = new StateFile(directory, "router.state", journal);
    sysctls = new StateFile(directory, "sysctls.state", journal);
    uplinks = new StateFile(directory, "uplinks.state", journal);
    trial = new StateFile(directory, "trial.state", journal);
    kernel = new StateFile(directory, "kernel.state", journal);
    writer.setDaemon(true);
  }

  public void start() {
    writer.start();
  }

  public SavedState router() {
    return new SavedState(router.entries());
  }

  public void saveRouter(SavedState state) {
    router.set(state.entries());
    changes.release();
  }

  /** What the uplink check knew when the last run handed over. */
  public Map<String, String> uplinks() {
    return uplinks.entries();
  }

  public void saveUplinks(Map<String, String> entries) {
    uplinks.set(entries);
    changes.release();
  }

  /** The configuration that was not confirmed, and the one to use in its place. */
  public Map<String, String> trial() {
    return trial.entries();
  }

  /** Writes before it returns: the configuration on trial may be the last thing this run does. */
  public void saveTrial(Map<String, String> entries) {
    trial.set(entries);
    trial.write();
  }

  /** The protocol number of the last run's routes, whatever the configuration says by now. */
  public Optional<String> protocol() {
    return Optional.ofNullable(kernel.entries().get("protocol"));
  }

  public void saveProtocol(int number) {
    kernel.set(Map.of("protocol", Integer.toString(number)));
    changes.release();
  }

  /** It writes before it returns, since a sysctl's old value must be safe before it is changed. */
  public Kernel.Store kernelStore() {
    return new Kernel.Store() {
      @Override
      public Map<String, String> load() {
        return sysctls.entries();
      }

      @Override
      public void save(Map<String, String> entries) {
        sysctls.set(entries);
        sysctls.write();
      }
    };
  }

  public void moveTo(Path newDirectory) {
    directory = newDirectory;
    changes.release();
  }

  /** Waits for the last changes to reach the disk, unless the disk hangs. */
  public void close() throws InterruptedException {
    closing = true;
    changes.release();
    writer.join(LAST_WRITE_MILLIS);
  }

  private void keepWriting() {
    try {
      for (boolean last = false; !last; ) {
        changes.tryAcquire(RETRY_SECONDS, TimeUnit.SECONDS);
        changes.drainPermits();
        last = closing;
        for (StateFile file : List.of(router, sysctls, uplinks, trial, kernel)) {
          file.moveTo(directory);
          file.write();
        }
      }
    } catch (InterruptedException ending) {
      Thread.currentThread().interrupt();
    }
  }
}
