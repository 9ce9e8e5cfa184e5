package weft.core.config;

import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import weft.core.net.Bytes;
import weft.core.settings.Settings;
import weft.core.wire.Signature;

/** The keys that sign control packets, by ID. Its text form shows only the IDs. */
public record AuthSettings(SortedMap<Integer, Bytes> keys, boolean permissive) {
  private static final int MIN_SECRET_LENGTH = 16;

  static AuthSettings read(Settings section, UnaryOperator<String> files) {
    SortedMap<Integer, Bytes> keys = new TreeMap<>();
    for (Settings key : section.sections("keys")) {
      key.allowOnly(List.of("id", "file"));
      int id = key.integer("id", 0, 255);
      if (keys.put(id, key.get("file", path -> secret(path, files))) != null) {
        throw key.error("id", "two keys have the ID " + id + "; give each its own");
      }
    }
    if (keys.size() > Signature.MAX_KEYS) {
      throw section.error("keys", "too many; keep at most " + Signature.MAX_KEYS);
    }
    return new AuthSettings(keys, section.flag("permissive"));
  }

  private static Bytes secret(String path, UnaryOperator<String> files) {
    String secret;
    try {
      secret = files.apply(path).strip();
    } catch (UncheckedIOException unreadable) {
      throw new IllegalArgumentException(
          "cannot read " + path + "; create it and let the daemon's user read it", unreadable);
    }
    if (secret.length() < MIN_SECRET_LENGTH || secret.contains("\n")) {
      throw new IllegalArgumentException(
          path
              + " must hold one line of at least "
              + MIN_SECRET_LENGTH
              + " characters; make one with: head -c 32 /dev/urandom | base64");
    }
    return Bytes.wrap(secret.getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public String toString() {
    return "keys " + keys.keySet() + (permissive ? ", permissive" : "");
  }
}
