package weft.app.log;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/** Sets Logback up in code, which is far quicker than from XML. All lines go to standard error. */
public final class Logging extends ContextAwareBase implements Configurator {
  private static final String CONSOLE = "console";
  private static final int BACKLOG_LINES = 1024;

  @Override
  public ExecutionStatus configure(LoggerContext context) {
    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setContext(context);
    encoder.setCharset(StandardCharsets.UTF_8);
    encoder.setLayout(new LineLayout(writesToJournal()));
    ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
    console.setContext(context);
    console.setName(CONSOLE);
    console.setTarget("System.err");
    console.setEncoder(encoder);
    console.start();
    Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    root.setLevel(Level.WARN);
    root.addAppender(console);
    // It warns if the loopback device is down, which does not matter to Weft.
    context.getLogger("io.netty.util.NetUtilInitializations").setLevel(Level.ERROR);
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  /** From now on lines are written by another thread, and dropped if nobody reads them. */
  public static void stopBlocking() {
    Logger root = context().getLogger(Logger.ROOT_LOGGER_NAME);
    AsyncAppender queue = new AsyncAppender();
    queue.setContext(context());
    queue.setName("log");
    queue.setQueueSize(BACKLOG_LINES);
    queue.setNeverBlock(true);
    queue.addAppender(root.getAppender(CONSOLE));
    queue.start();
    root.detachAppender(CONSOLE);
    root.addAppender(queue);
  }

  /** Sets how much Weft's own code logs; libraries only ever warn. */
  public static void level(LogLevel level) {
    context()
        .getLogger("weft")
        .setLevel(
            switch (level) {
              case DEBUG -> Level.DEBUG;
              case INFO -> Level.INFO;
              case WARNING -> Level.WARN;
            });
  }

  /** Writes what is queued, waiting a second at most, and logs no more. */
  public static void finish() {
    context().stop();
  }

  private static LoggerContext context() {
    return (LoggerContext) LoggerFactory.getILoggerFactory();
  }

  /** The variable is inherited, so systemd.exec(5) has it compared with the stream itself. */
  private static boolean writesToJournal() {
    String stream = System.getenv("JOURNAL_STREAM");
    Path own = Path.of("/proc/self/fd/2");
    try {
      return stream != null
          && stream.equals(
              Files.getAttribute(own, "unix:dev") + ":" + Files.getAttribute(own, "unix:ino"));
    } catch (IOException unknown) {
      return false;
    }
  }
}
