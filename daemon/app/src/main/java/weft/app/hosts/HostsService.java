package weft.app.hosts;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;
import weft.app.config.UserFiles;
import weft.app.plugin.DaemonAccess;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;

/** The thread that follows the mesh's names, so that the disk never holds up the protocol. */
final class HostsService {
  private static final int PAUSE_SECONDS = 2;

  private final HostsSettings settings;
  private final HostsFile file;
  private final DaemonAccess daemon;
  private final CountDownLatch closed = new CountDownLatch(1);
  private boolean failing;

  private HostsService(HostsSettings settings, DaemonAccess daemon) {
    this.settings = settings;
    this.file = new HostsFile(settings);
    this.daemon = daemon;
  }

  static Closeable start(HostsSettings settings, DaemonAccess daemon) throws IOException {
    HostsService service = new HostsService(settings, daemon);
    try {
      service.file.prepare();
    } catch (IOException refused) {
      throw new IOException(service.complaint(refused), refused);
    }
    Thread thread = new Thread(service::follow, "hosts");
    thread.setDaemon(true);
    thread.start();
    return service.closed::countDown;
  }

  private void follow() {
    try {
      do {
        refresh();
      } while (!closed.await(PAUSE_SECONDS, TimeUnit.SECONDS));
    } catch (InterruptedException ended) {
      Thread.currentThread().interrupt();
    }
  }

  private void refresh() {
    try {
      Report names = daemon.command(Request.of("show names"));
      // Until a restarted daemon has the topology back, the last run's file is the better one.
      if (Boolean.TRUE.equals(names.facts().get("complete"))) {
        file.update(names.table("names"));
      }
      failing = false;
    } catch (Refusal busyOrEnding) {
      LoggerFactory.getLogger("weft").debug("the hosts file waits: {}", busyOrEnding.getMessage());
    } catch (IOException refused) {
      if (!failing) {
        LoggerFactory.getLogger("weft").warn("{}", complaint(refused));
      }
      failing = true;
    }
  }

  private String complaint(IOException refused) {
    return "cannot write "
        + settings.file()
        + ": "
        + UserFiles.reason(refused)
        + "; mend that, or set another hosts.file";
  }
}
