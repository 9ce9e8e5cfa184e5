package weft.app.state;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static weft.fuzz.Oracles.same;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.zip.CRC32;
import weft.fuzz.Oracles;

/** Reads a state file, both as it is and under a right checksum, which no fuzzer would guess. */
public final class StateOracle {
  private StateOracle() {}

  /** A sound file, without its checksum. */
  public static String body(Map<String, String> entries) {
    return new String(StateFormat.encode(entries), ISO_8859_1).replaceFirst("crc32 .*\n$", "");
  }

  public static void check(byte[] body) {
    read(body);
    CRC32 checksum = new CRC32();
    checksum.update(body);
    String file = new String(body, ISO_8859_1) + "crc32 %x\n".formatted(checksum.getValue());
    read(file.getBytes(ISO_8859_1));
  }

  private static void read(byte[] file) {
    Oracles.unless(UncheckedIOException.class, () -> decode(file))
        .ifPresent(entries -> same(entries, decode(StateFormat.encode(entries)), "state survives"));
  }

  private static Map<String, String> decode(byte[] file) {
    try {
      return StateFormat.decode(file);
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }
}
