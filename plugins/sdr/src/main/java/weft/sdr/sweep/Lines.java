package weft.sdr.sweep;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import weft.core.settings.UserText;

/** Cuts bytes that arrive in pieces into lines of bounded length, in any common encoding. */
public final class Lines {
  private final int maxChars;
  private final Consumer<String> each;
  private final ByteBuffer bytes = ByteBuffer.allocate(4096);
  private final CharBuffer chars = CharBuffer.allocate(4096);
  private final StringBuilder line = new StringBuilder();
  private @Nullable CharsetDecoder decoder;
  private boolean afterReturn;

  /** A line longer than {@code maxChars} is handed on cut to one character more than that. */
  public Lines(int maxChars, Consumer<String> each) {
    this.maxChars = maxChars;
    this.each = each;
  }

  public void accept(byte[] piece, int length) {
    for (int at = 0; at < length; ) {
      int count = Math.min(bytes.remaining(), length - at);
      bytes.put(piece, at, count);
      at += count;
      if (decoder != null || bytes.position() >= 4) {
        decode();
      }
    }
  }

  /** Hands on a last line that has no line end. */
  public void finish() {
    decode();
    if (!line.isEmpty()) {
      endLine();
    }
  }

  private void decode() {
    if (decoder == null) {
      Charset charset =
          UserText.charset(Arrays.copyOf(bytes.array(), Math.min(4, bytes.position())));
      decoder = charset.newDecoder();
      decoder.onMalformedInput(CodingErrorAction.REPLACE);
      decoder.onUnmappableCharacter(CodingErrorAction.REPLACE);
    }
    decoder.decode(bytes.flip(), chars.clear(), false);
    bytes.compact();
    for (chars.flip(); chars.hasRemaining(); ) {
      char next = chars.get();
      if (next == '\r' || (next == '\n' && !afterReturn)) {
        endLine();
      } else if ("\n\uFEFF\u200B\u001A".indexOf(next) < 0 && line.length() <= maxChars) {
        line.append(next);
      }
      afterReturn = next == '\r';
    }
  }

  private void endLine() {
    String text = line.toString();
    line.setLength(0);
    each.accept(text);
  }
}
