package weft.racarp.route;

/** The order of sequence numbers, which wrap (RFC 3561, section 6.1). */
public final class Sequences {
  private Sequences() {}

  public static boolean newer(int one, int other) {
    return one - other > 0;
  }

  public static int newest(int one, int other) {
    return newer(one, other) ? one : other;
  }
}
