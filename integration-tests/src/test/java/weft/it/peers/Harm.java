package weft.it.peers;

import java.util.Locale;

/** The time spent in trouble, in seconds, summed over all pairs of a source and a destination. */
public record Harm(double looping, double unreachable) {
  public static final Harm NONE = new Harm(0, 0);

  public Harm plus(Harm other) {
    return new Harm(looping + other.looping, unreachable + other.unreachable);
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.1f looping, %.1f unreachable", looping, unreachable);
  }
}
