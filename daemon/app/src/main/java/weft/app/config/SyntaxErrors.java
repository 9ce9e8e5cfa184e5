package weft.app.config;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigOrigin;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.core.settings.SettingsException;

/** Rewords the HOCON parser's complaints as one line with a cure. */
final class SyntaxErrors {
  private static final int MAX_QUOTED = 160;
  private static final Pattern BARE_KEY = Pattern.compile("^Key '(.*?)' may not be followed by");

  /** An address with a port, an IPv6 address or prefix, a pattern, and the like. */
  private static final Pattern NEEDS_QUOTES =
      Pattern.compile(
          "\\[[0-9a-fA-F:]+]:[0-9]+"
              + "|(?<![^\\s=,\\[{])[0-9a-fA-F]*:[0-9a-fA-F]*:[0-9a-fA-F:/.]*(\\s+from\\s+[^\\s,\\]}]+)?"
              + "|(?<![^\\s=,\\[{])[^\\s=,\\[\\]{}]*[*?@!&^+`\\\\][^\\s=,\\[\\]{}]*"
              + "|(?<=[=:\\[,])\\s*[^\\s=,\\[\\]{}]+:[^\\s,\\[\\]{}]+");

  private SyntaxErrors() {}

  static SettingsException explain(Path file, String text, ConfigException failure) {
    ConfigOrigin origin = failure.origin();
    int number = origin == null ? -1 : origin.lineNumber();
    String message = String.valueOf(failure.getMessage());
    String place = file.toString();
    if (origin != null) {
      message = message.substring(Math.min(message.length(), origin.description().length() + 2));
      place = origin.description().replaceFirst(": (\\d+)(-\\d+)?$", ":$1");
    }
    // After a key without a value, the parser takes the next line for one and stumbles there.
    List<String> lines = text.lines().toList();
    for (int earlier = Math.min(number - 1, lines.size()); earlier > 0; earlier--) {
      String bare = lines.get(earlier - 1).replaceFirst("(#|//).*", "").strip();
      if (bare.endsWith("=")) {
        return new SettingsException(
            file
                + ":"
                + earlier
                + ": nothing follows \""
                + shorten(bare)
                + "\"; add the value, or remove the line");
      }
      if (!bare.isEmpty()) {
        break;
      }
    }
    // A bare word at the end of a line is noticed only at the next word.
    Matcher key = BARE_KEY.matcher(message);
    for (int at = key.find() ? Math.min(number, lines.size()) : 0; at > 0; at--) {
      if (lines.get(at - 1).replaceFirst("(#|//).*", "").contains(key.group(1).strip())) {
        number = at;
        place = file + ":" + at;
        break;
      }
    }
    String line = lines.stream().skip(Math.max(0, number - 1)).findFirst().orElse("");
    return new SettingsException(place + ": " + causeAndCure(shorten(line), message));
  }

  private static String causeAndCure(String line, String message) {
    if (message.contains("Could not resolve substitution")) {
      return message.replaceFirst(".*: ", "") + " is not set; set it, or put the value in quotes";
    }
    if (message.contains("unescaped newline") || message.contains("quote was still open")) {
      return "a quote is never closed; add the second \"";
    }
    Optional<String> unquoted = unquoted(line);
    if (unquoted.isPresent()) {
      return "this value needs quotes; write \"" + unquoted.get() + "\"";
    }
    if (message.contains("unbalanced close brace")) {
      return "this } closes nothing; remove it, or add the { that it belongs to";
    }
    Matcher key = BARE_KEY.matcher(message);
    if (key.find()) {
      return "\"" + shorten(key.group(1).strip()) + "\" has no value; write key = value, or key {}";
    }
    if (message.contains("end of file")) {
      return "the file ends too early; close each { and [, and give the last key a value";
    }
    String cause = message.replaceFirst("(?s) \\((?i:if you|add a comma|you may).*", "");
    return shorten(cause) + "; check the brackets, commas and quotes here";
  }

  private static Optional<String> unquoted(String line) {
    String bare = line.replaceAll("\"[^\"]*\"", " ").replaceFirst("(#|(?<!:)//).*", "");
    Matcher found = NEEDS_QUOTES.matcher(bare.replace("+=", "="));
    return found.find() ? Optional.of(found.group().strip()) : Optional.empty();
  }

  private static String shorten(String text) {
    return text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
  }
}
