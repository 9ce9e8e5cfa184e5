package weft.core.report;

import java.util.regex.Pattern;

/** Keeps text from users and the network from acting on a terminal or forging a log line. */
public final class Printable {
  private static final Pattern ACTIVE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private Printable() {}

  /** The text with each control, format and line-break character spelled out in hexadecimal. */
  public static String of(String text) {
    return ACTIVE
        .matcher(text)
        .replaceAll(found -> "\\\\x{" + Integer.toHexString(found.group().codePointAt(0)) + "}");
  }
}
