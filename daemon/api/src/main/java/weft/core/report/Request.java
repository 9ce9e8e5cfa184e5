package weft.core.report;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A command to a running router.
 *
 * @param command its words, such as "show routes" or "reserve add"
 */
public record Request(String command, Map<String, String> arguments) {
  public static Request of(String command) {
    return new Request(command, Map.of());
  }

  /** This request with one more argument. */
  public Request with(String name, String value) {
    Map<String, String> more = new TreeMap<>(arguments);
    more.put(name, value);
    return new Request(command, more);
  }

  /** An argument read by a parser that throws IllegalArgumentException with the cause and cure. */
  public <T> Optional<T> optional(String name, Function<String, T> parser) {
    try {
      return Optional.ofNullable(arguments.get(name)).map(parser);
    } catch (IllegalArgumentException bad) {
      throw Refusal.usage(name + ": " + bad.getMessage());
    }
  }

  public <T> T get(String name, Function<String, T> parser) {
    return optional(name, parser)
        .orElseThrow(() -> Refusal.usage(command + " needs the argument \"" + name + "\""));
  }
}
