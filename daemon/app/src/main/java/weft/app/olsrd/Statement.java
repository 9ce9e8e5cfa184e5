package weft.app.olsrd;

import java.util.List;
import java.util.function.Function;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.settings.SettingsException;
import weft.core.settings.Values;

/**
 * One setting of an olsrd.conf, with its block.
 *
 * @param line 0 for one from the command line, whose option is then the {@code file}
 * @param keyword in olsrd's spelling; empty for a prefix in an HNA block
 */
record Statement(String file, int line, String keyword, List<String> values, List<Statement> body) {
  boolean is(String name) {
    return keyword.equals(name);
  }

  /** Its last value, which for most is the only one. */
  String text() {
    return values.get(values.size() - 1).strip();
  }

  /** That value, by a parser that throws IllegalArgumentException with the cause and cure. */
  <T> T read(Function<String, T> parser) {
    try {
      return parser.apply(text());
    } catch (IllegalArgumentException bad) {
      throw error(String.valueOf(bad.getMessage()));
    }
  }

  int integer(int min, int max) {
    return read(text -> Values.integer(text, min, max));
  }

  Address v4() {
    Address address = read(Address::parse);
    if (address.v6()) {
      throw error("write an IPv4 address here");
    }
    return address;
  }

  /** Reads an address followed by a mask or a length, with or without a slash between. */
  Prefix prefix(String written) {
    String[] parts = written.strip().split("[\\s/]+", -1);
    if (parts.length != 2) {
      throw error("\"" + written + "\" is not a network; write one like 10.80.1.0 255.255.255.0");
    }
    return read(unused -> Prefix.parse(parts[0] + "/" + length(parts[1])));
  }

  private static String length(String mask) {
    if (!mask.contains(".")) {
      return mask;
    }
    int hostBits = ~Address.parse(mask).toInt();
    if ((hostBits & (hostBits + 1)) != 0) {
      throw new IllegalArgumentException(mask + " is not a netmask; write one like 255.255.255.0");
    }
    return Integer.toString(Integer.numberOfLeadingZeros(hostBits));
  }

  SettingsException error(String causeAndCure) {
    if (line == 0) {
      return new SettingsException(file + ": " + causeAndCure);
    }
    return new SettingsException(
        file + ":" + line + ": " + (keyword.isEmpty() ? "" : keyword + ": ") + causeAndCure);
  }

  @Override
  public String toString() {
    return (keyword + " " + String.join(" ", values)).strip();
  }
}
