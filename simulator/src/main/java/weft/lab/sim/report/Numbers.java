package weft.lab.sim.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import weft.lab.sim.run.Estimate;

/** Figures with no more digits than they deserve. */
final class Numbers {
  private static final MathContext FOR_PEOPLE = new MathContext(3);
  private static final MathContext FOR_PROGRAMS = new MathContext(6);

  private Numbers() {}

  /** Null for what is not a number. */
  static @Nullable Double json(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(FOR_PROGRAMS).doubleValue()
        : null;
  }

  static String text(double value) {
    return Double.isFinite(value) ? rounded(value).stripTrailingZeros().toPlainString() : "-";
  }

  /** The margin has as many decimals as the mean. */
  static String text(Estimate estimate) {
    if (!estimate.known() || Double.isNaN(estimate.margin())) {
      return text(estimate.mean());
    }
    BigDecimal mean = rounded(estimate.mean());
    int decimals = estimate.mean() == 0 ? 0 : Math.max(0, mean.scale());
    return mean.setScale(decimals, RoundingMode.HALF_UP).toPlainString()
        + " +-"
        + BigDecimal.valueOf(estimate.margin())
            .setScale(decimals, RoundingMode.HALF_UP)
            .toPlainString();
  }

  static String change(Estimate percent) {
    if (!percent.known()) {
      return "-";
    }
    String margin =
        Double.isNaN(percent.margin())
            ? ""
            : String.format(Locale.ROOT, " +-%.1f", percent.margin());
    return String.format(Locale.ROOT, "%+.1f%%", percent.mean()) + margin;
  }

  private static BigDecimal rounded(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(FOR_PEOPLE);
    return rounded.scale() > 4 ? rounded.setScale(4, RoundingMode.HALF_UP) : rounded;
  }
}
