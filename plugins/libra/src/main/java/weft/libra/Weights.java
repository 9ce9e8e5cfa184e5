package weft.libra;

import java.math.BigDecimal;
import weft.core.settings.Settings;

/** The weights of the channel switching cost, in thousandths. */
record Weights(long w1, long w2, long w3, long w4) {
  static final long ONE = 1000;

  /** Reads them and checks inequalities 8, 12 and 15. */
  static Weights read(Settings section, boolean twoHop) {
    long w1 = weight(section, "w1");
    long w2 = weight(section, "w2");
    long w3 = section.has("w3") ? weight(section, "w3") : w2 * 6 / 10;
    long w4 = section.has("w4") ? weight(section, "w4") : w2 * 12 / 10;
    if (w1 >= w2) {
      throw section.error(
          w2 == 0 ? "w2" : "w1",
          broken("w1 < w2", w1, w2, "changing channel must cost less than staying on it")
              + "lower w1 or raise w2");
    }
    if (w3 >= w2) {
      throw section.error(
          "w3",
          broken("w3 < w2", w3, w2, "a sender two hops away interferes less than the next one")
              + "lower w3 or raise w2");
    }
    if (w1 >= w3 && (twoHop || section.has("w3"))) {
      throw section.error(
          section.has("w3") ? "w3" : "w1",
          broken("w1 < w3", w1, w3, "a fresh channel must cost less than that of two hops before")
              + "lower w1 or raise w3");
    }
    if (w4 == 0) {
      throw section.error(
          "w4", broken("0 < w4", 0, w4, "retuning a shared radio is never free") + "raise w4");
    }
    return new Weights(w1, w2, w3, w4);
  }

  private static long weight(Settings section, String key) {
    double thousandths = section.number(key, 0, 100) * ONE;
    if (Math.abs(thousandths - Math.rint(thousandths)) > 1e-6) {
      throw section.error(key, "a weight has at most three decimals; round it");
    }
    return Math.round(thousandths);
  }

  private static String broken(String inequality, long left, long right, String reason) {
    return "LIBRA needs %s, because %s, but %s is not below %s; "
        .formatted(inequality, reason, text(left), text(right));
  }

  /** A weight as the operator writes it. */
  static String text(long weight) {
    return BigDecimal.valueOf(weight, 3).stripTrailingZeros().toPlainString();
  }
}
