package weft.core.report;

/**
 * Something that happened, for the log and the event stream. It is already rate-limited and
 * printable.
 *
 * @param kind a stable name for programs, such as "link-down"
 */
public record Notice(Level level, String kind, String text) {
  /** How much it matters. */
  public enum Level {
    /** For the event stream only. */
    DETAIL,
    INFO,
    WARNING
  }
}
