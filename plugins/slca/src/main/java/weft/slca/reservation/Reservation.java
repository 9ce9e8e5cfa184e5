package weft.slca.reservation;

import java.util.Comparator;
import java.util.HexFormat;
import weft.core.net.Address;

/**
 * A reservation as every node knows it. Reservations sort in the order in which they are served: by
 * priority, logical time, originator and ID.
 *
 * @param logicalTime above that of every reservation that its originator knew when it made this one
 */
public record Reservation(Key key, long logicalTime, Terms terms)
    implements Comparable<Reservation> {
  /** The greatest logical time that the wire carries. */
  public static final long END_OF_TIME = 0xFFFF_FFFFL;

  private static final Comparator<Reservation> ORDER =
      Comparator.comparingInt((Reservation reservation) -> -reservation.terms.priority())
          .thenComparingLong(Reservation::logicalTime)
          .thenComparing(reservation -> reservation.key.originator())
          .thenComparing(reservation -> reservation.key.id(), Integer::compareUnsigned);

  /** What identifies a reservation in the mesh. People see the ID alone, as eight hex digits. */
  public record Key(Address originator, int id) {
    public static int parseId(String text) {
      if (!text.strip().matches("[0-9a-fA-F]{8}")) {
        throw new IllegalArgumentException(
            "\"" + text + "\" is not a reservation's ID; 'weft show reservations' lists them");
      }
      return HexFormat.fromHexDigits(text.strip());
    }

    @Override
    public String toString() {
      return HexFormat.of().toHexDigits(id);
    }
  }

  public Conversation conversation() {
    return terms.conversation();
  }

  public long rateBps() {
    return terms.rate().bitsPerSecond();
  }

  @Override
  public int compareTo(Reservation other) {
    return ORDER.compare(this, other);
  }
}
