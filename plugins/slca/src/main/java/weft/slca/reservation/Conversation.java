package weft.slca.reservation;

import java.util.Optional;
import java.util.stream.Stream;
import weft.core.forwarding.Flow;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.settings.Values;

/** The packets between two sockets, named from one side. A port of 0 matches any. */
public record Conversation(
    Address from, Address to, Protocol protocol, int sourcePort, int destinationPort) {
  /** The transports that can be reserved for. */
  public enum Protocol {
    TCP(Flow.TCP),
    UDP(Flow.UDP);

    private final int number;

    Protocol(int number) {
      this.number = number;
    }

    /** The IP protocol number. */
    public int number() {
      return number;
    }

    /** Reads a name or an IP protocol number. */
    public static Protocol parse(String text) {
      return of(text.strip().matches("[0-9]{1,3}") ? Integer.parseInt(text.strip()) : -1)
          .orElseGet(() -> Values.choice(text, Protocol.class));
    }

    public static Optional<Protocol> of(int number) {
      return Stream.of(values()).filter(protocol -> protocol.number == number).findFirst();
    }
  }

  public Conversation {
    if (from.v6() != to.v6()) {
      throw new IllegalArgumentException(
          from + " and " + to + " are of different families; give two IPv4 or two IPv6 addresses");
    }
    if (from.equals(to)) {
      throw new IllegalArgumentException("both ends are " + to + "; give two different addresses");
    }
    requireUnicast(from);
    requireUnicast(to);
  }

  static Address requireUnicast(Address end) {
    if (!Prefix.host(end).routable()) {
      throw new IllegalArgumentException(
          end + " is never routed; give the unicast address of a node or of a host behind one");
    }
    return end;
  }

  /** The packets that go from {@code from} to {@code to}. */
  public Flow flow() {
    return new Flow(
        Prefix.host(from), Prefix.host(to), protocol.number, sourcePort, destinationPort);
  }

  public Conversation reversed() {
    return new Conversation(to, from, protocol, destinationPort, sourcePort);
  }

  /** The same value whichever side names the conversation. */
  public Conversation canonical() {
    return from.compareTo(to) < 0 ? this : reversed();
  }

  @Override
  public String toString() {
    return Values.word(protocol)
        + " "
        + socket(from, sourcePort)
        + " <> "
        + socket(to, destinationPort);
  }

  private static String socket(Address address, int port) {
    if (port == 0) {
      return address.toString();
    }
    return (address.v6() ? "[" + address + "]" : address.toString()) + ":" + port;
  }
}
