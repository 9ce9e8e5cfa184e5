package weft.core.net;

import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a route or an announcement covers: a prefix, in IPv6 optionally for some sources only. */
public record Scope(Prefix destination, @Nullable Prefix source) implements Comparable<Scope> {
  private static final Comparator<@Nullable Prefix> SOURCE_ORDER =
      Comparator.nullsFirst(Comparator.<Prefix>naturalOrder());

  public Scope {
    if (source != null && !(source.v6() && destination.v6())) {
      throw new IllegalArgumentException("only IPv6 prefixes can have a source prefix");
    }
    if (source != null && source.length() == 0) {
      source = null;
    }
  }

  public static Scope of(Prefix destination) {
    return new Scope(destination, null);
  }

  /** Reads {@code 10.80.1.0/24} or {@code ::/0 from 2001:db8::/48}. */
  public static Scope parse(String text) {
    String[] parts = text.strip().split("(?i)(?<!\\s)\\s++from\\s++", 2);
    return new Scope(Prefix.parse(parts[0]), parts.length > 1 ? Prefix.parse(parts[1]) : null);
  }

  public boolean v6() {
    return destination.v6();
  }

  @Override
  public int compareTo(Scope other) {
    int byDestination = destination.compareTo(other.destination);
    return byDestination != 0 ? byDestination : SOURCE_ORDER.compare(source, other.source);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Scope that
        && destination.equals(that.destination)
        && Objects.equals(source, that.source);
  }

  @Override
  public int hashCode() {
    return destination.hashCode() + 31 * Objects.hashCode(source);
  }

  @Override
  public String toString() {
    return source == null ? destination.toString() : destination + " from " + source;
  }
}
