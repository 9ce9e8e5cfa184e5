package weft.app.state;

import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;

/** A state file: a line with the version, one URL-encoded entry per line, and a checksum. */
final class StateFormat {
  private static final String MAGIC = "weft-state ";
  private static final int VERSION = 1;

  private StateFormat() {}

  static byte[] encode(Map<String, String> entries) {
    StringBuilder text = new StringBuilder(MAGIC + VERSION + "\n");
    new TreeMap<>(entries)
        .forEach((key, value) -> text.append(escape(key) + "=" + escape(value) + "\n"));
    return (text + checksumLine(text.toString())).getBytes(StandardCharsets.ISO_8859_1);
  }

  /** The exception's message says what is wrong with the file. */
  static Map<String, String> decode(byte[] bytes) throws IOException {
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    String body = text.substring(0, text.lastIndexOf('\n', text.length() - 2) + 1);
    List<String> lines = body.lines().toList();
    String first = text.lines().findFirst().orElse("");
    if (first.matches(MAGIC + "[1-9][0-9]{0,8}") && !first.equals(MAGIC + VERSION)) {
      throw new IOException("a newer Weft wrote it");
    }
    if (!first.equals(MAGIC + VERSION) || !text.equals(body + checksumLine(body))) {
      throw new IOException("it is damaged");
    }
    Map<String, String> entries = new TreeMap<>();
    try {
      for (String line : lines.subList(1, lines.size())) {
        int equals = line.indexOf('=');
        entries.put(unescape(line.substring(0, equals)), unescape(line.substring(equals + 1)));
      }
    } catch (IllegalArgumentException | IndexOutOfBoundsException notAnEntry) {
      throw new IOException("it is damaged", notAnEntry);
    }
    return entries;
  }

  private static String checksumLine(String body) {
    CRC32 checksum = new CRC32();
    checksum.update(body.getBytes(StandardCharsets.ISO_8859_1));
    return "crc32 " + Long.toHexString(checksum.getValue()) + "\n";
  }

  private static String escape(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  private static String unescape(String text) {
    return URLDecoder.decode(text, StandardCharsets.UTF_8);
  }
}
