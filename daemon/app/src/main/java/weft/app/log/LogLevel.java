package weft.app.log;

/** The values of {@code log.level}. */
public enum LogLevel {
  DEBUG,
  INFO,
  WARNING
}
