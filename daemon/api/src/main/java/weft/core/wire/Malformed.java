package weft.core.wire;

/** Bytes that are not what they claim to be. */
public final class Malformed extends RuntimeException {
  public Malformed(String cause) {
    super(cause, null, false, false);
  }
}
