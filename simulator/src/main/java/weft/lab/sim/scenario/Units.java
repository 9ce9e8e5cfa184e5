package weft.lab.sim.scenario;

import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths and speeds as people write them. A bare number is in metres, or metres a second. */
final class Units {
  private static final Pattern QUANTITY =
      Pattern.compile("([0-9]{1,7}(?:\\.[0-9]{1,6})?)\\h*([a-z/]{0,12})");

  private Units() {}

  static double metres(String text) {
    return read(
        text,
        "a length; write one like \"250 m\" or \"1.5 km\"",
        unit ->
            switch (unit) {
              case "", "m", "metre", "metres", "meter", "meters" -> 1.0;
              case "km", "kilometre", "kilometres", "kilometer", "kilometers" -> 1000.0;
              default -> 0.0;
            });
  }

  static double metresPerSecond(String text) {
    return read(
        text,
        "a speed; write one like \"2 m/s\" or \"5 km/h\"",
        unit ->
            switch (unit) {
              case "", "m/s", "mps" -> 1.0;
              case "km/h", "kmh", "kph" -> 1 / 3.6;
              default -> 0.0;
            });
  }

  private static double read(String text, String what, ToDoubleFunction<String> units) {
    Matcher form = QUANTITY.matcher(text.strip().toLowerCase(Locale.ROOT));
    double unit = form.matches() ? units.applyAsDouble(form.group(2)) : 0;
    if (unit == 0) {
      throw new IllegalArgumentException("\"" + text + "\" is not " + what);
    }
    return Double.parseDouble(form.group(1)) * unit;
  }
}
