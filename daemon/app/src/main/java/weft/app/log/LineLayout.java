package weft.app.log;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import weft.core.report.Printable;

/** A time and a level before each line; for the journal, which has its own clock, a priority. */
final class LineLayout extends LayoutBase<ILoggingEvent> {
  private final boolean forJournal;

  LineLayout(boolean forJournal) {
    this.forJournal = forJournal;
  }

  @Override
  public String doLayout(ILoggingEvent event) {
    String prefix =
        forJournal
            ? "<" + priority(event.getLevel()) + ">"
            : Event.format(event.getInstant())
                + " "
                + (event.getLevel() + " ").substring(0, 5)
                + " ";
    StringBuilder text = new StringBuilder(prefix);
    text.append(Printable.of(String.valueOf(event.getFormattedMessage()))).append('\n');
    IThrowableProxy thrown = event.getThrowableProxy();
    if (thrown != null) {
      ThrowableProxyUtil.asString(thrown)
          .lines()
          .forEach(line -> text.append(prefix + "  " + Printable.of(line.strip()) + "\n"));
    }
    return text.toString();
  }

  /** As in syslog(3). */
  private static int priority(Level level) {
    return switch (level.toInt()) {
      case Level.ERROR_INT -> 3;
      case Level.WARN_INT -> 4;
      case Level.INFO_INT -> 6;
      default -> 7;
    };
  }
}
