package weft.core.settings;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Turns a file, however an editor saved it, into clean text. */
public final class UserText {
  private UserText() {}

  /**
   * Decodes UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, and Windows-1252 failing
   * those. Line ends become LF, no-break spaces plain ones, and typographic double quotes straight.
   */
  public static String decode(byte[] bytes) {
    return new String(bytes, charset(bytes))
        .replaceAll("[\\uFEFF\\u200B]|\\x1A\\z", "")
        .replaceAll("\r\n?", "\n")
        .replaceAll("[\\u00A0\\u202F]", " ")
        .replaceAll("[\\u201C\\u201D\\u201E]", "\"");
  }

  /** The encoding of a text, judged from all of it or from its first bytes. */
  public static Charset charset(byte[] bytes) {
    if (bytes.length >= 4) {
      int head = ByteBuffer.wrap(bytes).getInt();
      if (head == 0xFFFE0000 || (head != 0 && (head & 0xFFFFFF) == 0)) {
        return Charset.forName("UTF-32LE");
      }
      if (head >>> 16 == 0) {
        return Charset.forName("UTF-32BE");
      }
    }
    if (bytes.length >= 2) {
      int head = ByteBuffer.wrap(bytes).getShort() & 0xFFFF;
      if (head == 0xFFFE || bytes[1] == 0) {
        return StandardCharsets.UTF_16LE;
      }
      if (head == 0xFEFF || bytes[0] == 0) {
        return StandardCharsets.UTF_16BE;
      }
    }
    try {
      StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
      return StandardCharsets.UTF_8;
    } catch (CharacterCodingException notUtf8) {
      return Charset.forName("windows-1252");
    }
  }
}
