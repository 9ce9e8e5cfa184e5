package weft.fuzz;

import static weft.fuzz.Oracles.require;
import static weft.fuzz.Oracles.same;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.core.settings.Values;
import weft.sdr.sweep.Band;

/** Addresses and quantities, as people write them. */
final class Units {
  static final List<String> SAMPLES =
      List.of(
          "10.77.0.1",
          "fd00:0:0:1::a",
          "10.80.1.0/24",
          "::/0 from 2001:db8::/48",
          "5.5 Mbit/s",
          "ch 42/80",
          "5.18 GHz",
          "900 MHz to 1.2 GHz",
          "1.5 Minutes",
          "3.5e1%",
          "on");

  private Units() {}

  static void check(String text) {
    survives(text, Address::parse).ifPresent(Units::compareWithJdk);
    survives(text, Prefix::parse);
    survives(text, Scope::parse);
    survives(text, Channel::parse);
    read(text, Band::parse).ifPresent(band -> require(band.widthHz() > 0, "a band is wide", band));
    read(text, Values::flag);
    read(text, digits -> Values.number(digits, -5, 5))
        .ifPresent(number -> require(Math.abs(number) <= 5, "a number is in range", number));
    read(text, digits -> Values.integer(digits, 0, 65_535));
    read(text, Values::duration)
        .filter(span -> span.compareTo(Duration.ofDays(10)) < 0)
        .ifPresent(span -> same(span, Values.duration(Values.format(span)), "a span survives"));
    // A rate is printed to three digits.
    read(text, Rate::parse)
        .ifPresent(
            rate -> {
              long error = Rate.parse(rate.toString()).bitsPerSecond() - rate.bitsPerSecond();
              require(200 * Math.abs(error) <= rate.bitsPerSecond(), "a rate survives", text);
            });
  }

  private static <T> Optional<T> read(String text, Function<String, T> parser) {
    return Oracles.unless(IllegalArgumentException.class, () -> parser.apply(text));
  }

  private static <T> Optional<T> survives(String text, Function<String, T> parser) {
    Optional<T> value = read(text, parser);
    value.ifPresent(found -> same(found, parser.apply(found.toString()), "a value survives"));
    return value;
  }

  /** In brackets the JDK takes only a literal, and asks no name server. */
  private static void compareWithJdk(Address address) {
    try {
      InetAddress printed =
          InetAddress.getByName((address.v6() ? "[" : "[::ffff:") + address + "]");
      same(InetAddress.getByAddress(address.toBytes()), printed, "the JDK reads an address alike");
    } catch (UnknownHostException refused) {
      throw new AssertionError("not true: the JDK reads " + address, refused);
    }
  }
}
