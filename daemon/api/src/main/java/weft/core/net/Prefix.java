package weft.core.net;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A network in CIDR form. Host bits are cleared on construction. */
public record Prefix(Address network, int length) implements Comparable<Prefix> {
  private static final List<Prefix> NEVER_ROUTED =
      Stream.of(
              "0.0.0.0/8",
              "127.0.0.0/8",
              "169.254.0.0/16",
              "224.0.0.0/4",
              "255.255.255.255/32",
              "::/127",
              "fe80::/10",
              "ff00::/8")
          .map(Prefix::parse)
          .toList();

  public Prefix {
    if (length < 0 || length > network.bitLength()) {
      throw new IllegalArgumentException(
          "the prefix length " + length + " is not between 0 and " + network.bitLength());
    }
    network = network.masked(length);
  }

  public static Prefix host(Address address) {
    return new Prefix(address, address.bitLength());
  }

  /** Everything in the family of {@code v6}: a default route. */
  public static Prefix all(boolean v6) {
    return new Prefix(new Address(v6, 0, 0), 0);
  }

  /** Reads {@code 10.80.1.0/24} or a bare address. Set host bits are taken for a slip. */
  public static Prefix parse(String text) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      return host(Address.parse(text));
    }
    Address address = Address.parse(text.substring(0, slash));
    String length = text.substring(slash + 1).strip();
    if (!length.matches("[0-9]{1,3}")) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a prefix; write one like 10.80.1.0/24");
    }
    Prefix prefix = new Prefix(address, Integer.parseInt(length));
    if (!prefix.network.equals(address)) {
      throw new IllegalArgumentException(
          text + " has host bits set; write " + prefix + " or " + host(address));
    }
    return prefix;
  }

  public boolean v6() {
    return network.v6();
  }

  public boolean contains(Address address) {
    if (!v6()) {
      return !address.v6() && (address.low() ^ network.low()) >>> (32 - length) == 0;
    }
    return address.v6() && address.masked(length).equals(network);
  }

  public boolean contains(Prefix other) {
    return other.length >= length && contains(other.network);
  }

  /** False inside the loopback, multicast, link-local and unspecified ranges. */
  public boolean routable() {
    for (Prefix range : NEVER_ROUTED) {
      if (range.contains(this)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int compareTo(Prefix other) {
    int byNetwork = network.compareTo(other.network);
    return byNetwork != 0 ? byNetwork : Integer.compare(length, other.length);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Prefix that && length == that.length && network.equals(that.network);
  }

  @Override
  public int hashCode() {
    return network.hashCode() + length;
  }

  @Override
  public String toString() {
    return network + "/" + length;
  }
}
