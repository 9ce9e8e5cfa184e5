package weft.core.auth;

/** Accepts each counter above a floor once, and up to 63 places out of order. */
final class ReplayWindow {
  private long newest;
  private long seen = -1L;

  ReplayWindow(long floor) {
    newest = floor;
  }

  boolean accept(long counter) {
    if (counter > newest) {
      seen = counter - newest < 64 ? seen << (counter - newest) | 1 : 1;
      newest = counter;
      return true;
    }
    long bit = newest - counter < 64 ? 1L << (newest - counter) : 0;
    boolean fresh = (~seen & bit) != 0;
    seen |= bit;
    return fresh;
  }
}
