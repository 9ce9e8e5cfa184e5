package weft.app.log;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import weft.core.report.Notice;
import weft.core.settings.Values;

/** A notice with the wall-clock time at which it was given. */
public record Event(Instant time, Notice notice) {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  /** A moment in UTC, to the millisecond and always of the same width. */
  public static String format(Instant time) {
    return TIME.format(time);
  }

  public Map<String, String> toJson() {
    Map<String, String> json = new LinkedHashMap<>();
    json.put("time", format(time));
    json.put("level", Values.word(notice.level()));
    json.put("kind", notice.kind());
    json.put("text", notice.text());
    return json;
  }
}
