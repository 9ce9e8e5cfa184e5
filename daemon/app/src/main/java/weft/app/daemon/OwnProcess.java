package weft.app.daemon;

import com.sun.jna.StringArray;
import java.io.File;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Objects;
import weft.core.report.Refusal;
import weft.linux.libc.Libc;

/** What the daemon does to its own process. */
final class OwnProcess {
  private static final int SIGHUP = 1;
  private static final int F_SETFD = 2;
  private static final int FD_CLOEXEC = 1;
  private static final int NOTHING_FOR_OTHERS = 0b000_010_111;

  private OwnProcess() {}

  /** Keeps new files, the control socket among them, from other users from their first moment. */
  static void keepFilesPrivate() {
    Libc.umask(NOTHING_FOR_OTHERS);
  }

  /**
   * Runs an action, on a thread of its own, for each signal of a name such as "TERM". The JDK's
   * only means is sun.misc.Signal, which cannot be named in code that compiles without warnings.
   */
  static void onSignal(String name, Runnable action) {
    try {
      Class<?> signalType = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      Object signal = signalType.getConstructor(String.class).newInstance(name);
      Object handler =
          Proxy.newProxyInstance(
              OwnProcess.class.getClassLoader(),
              new Class<?>[] {handlerType},
              (proxy, method, arguments) -> {
                if (method.getDeclaringClass() == Object.class) {
                  return method.invoke(action, arguments);
                }
                action.run();
                return null;
              });
      Method handle = signalType.getMethod("handle", signalType, handlerType);
      Object before = handle.invoke(null, signal, handler);
      // The JVM leaves a signal ignored that was so at the start, as SIGHUP is under nohup.
      if (name.equals("HUP") && handlerType.getField("SIG_IGN").get(null).equals(before)) {
        Libc.signal(SIGHUP, null);
        handle.invoke(null, signal, handler);
      }
    } catch (ReflectiveOperationException unsupported) {
      throw Refusal.failed(
          "this JVM does not pass SIG" + name + " on; use one with jdk.unsupported, without -Xrs");
    }
  }

  /** Turns this process into another program, under the same process ID. Returns by throwing. */
  static void become(List<String> command) {
    for (String fd : Objects.requireNonNullElse(new File("/proc/self/fd").list(), new String[0])) {
      if (Integer.parseInt(fd) > 2) {
        Libc.fcntl(Integer.parseInt(fd), F_SETFD, FD_CLOEXEC);
      }
    }
    StringArray arguments = new StringArray(command.toArray(String[]::new));
    Libc.check(Libc.execv(command.get(0), arguments), "start " + command.get(0));
  }
}
