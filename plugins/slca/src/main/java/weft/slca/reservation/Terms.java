package weft.slca.reservation;

import java.util.List;
import java.util.function.Function;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.core.settings.Values;

/**
 * What is asked for.
 *
 * @param rate in each direction
 * @param priority 0 to {@link #MAX_PRIORITY}; higher ones are served first
 * @param idleSeconds how long it may carry nothing before it is released; 0 for ever
 */
public record Terms(Conversation conversation, Rate rate, int priority, int idleSeconds) {
  public static final int MAX_PRIORITY = 7;

  /** The names that {@link #read} asks for. */
  public static final List<String> KEYS =
      List.of("from", "to", "proto", "sport", "dport", "rate", "priority");

  private static final long MIN_RATE_BPS = 1000;
  private static final long MAX_RATE_BPS = 1_000_000_000_000L;

  /** Named values, of a command or of the configuration, that report a parser's complaint. */
  public interface Source {
    <T> T get(String name, Function<String, T> parser);

    boolean has(String name);
  }

  public Terms {
    requireSensible(rate);
    if (priority < 0 || priority > MAX_PRIORITY || idleSeconds < 0) {
      throw new IllegalArgumentException("the priority or the idle time is out of range");
    }
  }

  /** Reads the {@link #KEYS}; {@code ends} turns the text of an end into its address. */
  public static Terms read(Source source, Function<String, Address> ends, int idleSeconds) {
    Address from = source.get("from", ends.andThen(Conversation::requireUnicast));
    Conversation.Protocol protocol = source.get("proto", Conversation.Protocol::parse);
    int sourcePort = source.has("sport") ? source.get("sport", Terms::port) : 0;
    int destinationPort = source.has("dport") ? source.get("dport", Terms::port) : 0;
    return new Terms(
        source.get(
            "to",
            ends.andThen(to -> new Conversation(from, to, protocol, sourcePort, destinationPort))),
        source.get("rate", text -> requireSensible(rate(text))),
        source.has("priority")
            ? source.get("priority", text -> Values.integer(text, 0, MAX_PRIORITY))
            : 0,
        idleSeconds);
  }

  /** Reads a port number. */
  public static int port(String text) {
    String digits = text.strip();
    int port = digits.matches("[0-9]{1,5}") ? Integer.parseInt(digits) : 0;
    if (port < 1 || port > 65_535) {
      throw new IllegalArgumentException(
          "\""
              + text
              + "\" is not a port; write a number from 1 to 65535, or leave it out for any");
    }
    return port;
  }

  private static Rate rate(String text) {
    return text.strip().equals("0") ? Rate.ZERO : Rate.parse(text);
  }

  private static Rate requireSensible(Rate rate) {
    if (rate.bitsPerSecond() < MIN_RATE_BPS || rate.bitsPerSecond() > MAX_RATE_BPS) {
      throw new IllegalArgumentException(
          rate + " cannot be reserved; write a rate from 1 kbit/s to 1000 Gbit/s");
    }
    return rate;
  }
}
