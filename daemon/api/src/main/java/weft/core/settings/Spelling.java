package weft.core.settings;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Finds what a user probably meant. */
public final class Spelling {
  private Spelling() {}

  /** The end of an error line: "did you mean ...?" if a choice is near, else the choices. */
  public static String cure(String written, Collection<String> choices) {
    return nearest(written, choices)
        .map(choice -> "did you mean \"" + choice + "\"?")
        .orElseGet(() -> "choose from " + String.join(", ", new TreeSet<>(choices)));
  }

  /** The choice within a few slips of what was written, if there is one. */
  public static Optional<String> nearest(String written, Collection<String> choices) {
    String lower = written.toLowerCase(Locale.ROOT);
    int allowed = Math.max(2, lower.length() / 3);
    return choices.stream()
        .sorted()
        .filter(choice -> Math.abs(choice.length() - lower.length()) <= allowed)
        .filter(choice -> distance(lower, choice) <= allowed)
        .min(Comparator.comparingInt(choice -> distance(lower, choice)));
  }

  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
