package weft.app.daemon;

import java.util.concurrent.ThreadFactory;

/** Threads that never keep the process alive. */
final class Threads {
  private Threads() {}

  static ThreadFactory named(String name) {
    return work -> {
      Thread thread = new Thread(work, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
