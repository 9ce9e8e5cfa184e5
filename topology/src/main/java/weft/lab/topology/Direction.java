package weft.lab.topology;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import weft.core.net.Rate;

/**
 * What one direction of a link does to frames.
 *
 * @param loss the share that is dropped, unicast and broadcast alike
 * @param shaping null for as fast as the machine is
 * @param snr in dB, for a link on ns-3's 802.11, which then decides the other three
 */
public record Direction(
    double loss, @Nullable Shaping shaping, Duration delay, @Nullable Double snr) {
  public static final double MIN_SNR_DB = -10;
  public static final double MAX_SNR_DB = 80;
  public static final Duration MAX_DELAY = Duration.ofSeconds(5);
  public static final Direction PERFECT = new Direction(0, null, Duration.ZERO);

  public Direction {
    if (!(loss >= 0 && loss <= 1)) {
      throw new IllegalArgumentException("a loss is from 0 to 1, or from 0% to 100%");
    }
    if (delay.isNegative() || delay.compareTo(MAX_DELAY) > 0) {
      throw new IllegalArgumentException("a delay is from 0 to 5 s");
    }
    if (snr != null && !(snr >= MIN_SNR_DB && snr <= MAX_SNR_DB)) {
      throw new IllegalArgumentException("an SNR is from -10 to 80 dB");
    }
    if (snr != null && (loss > 0 || shaping != null || !delay.isZero())) {
      throw new IllegalArgumentException(
          "802.11 decides the loss, rate and delay of a link with an SNR; set only the SNR");
    }
  }

  public Direction(double loss, @Nullable Shaping shaping, Duration delay) {
    this(loss, shaping, delay, null);
  }

  public Direction snr(double decibels) {
    return new Direction(loss, shaping, delay, decibels);
  }

  public @Nullable Rate rate() {
    return shaping == null ? null : shaping.rate();
  }

  public Direction loss(double share) {
    return new Direction(share, shaping, delay, snr);
  }

  /** With this rate and its default burst; null lifts the limit. */
  public Direction rate(@Nullable Rate rate) {
    return new Direction(loss, rate == null ? null : Shaping.of(rate), delay, snr);
  }

  public Direction burst(int bytes) {
    if (shaping == null) {
      throw new IllegalArgumentException("a burst needs a rate; set one");
    }
    return new Direction(loss, new Shaping(shaping.rate(), bytes), delay, snr);
  }

  public Direction delay(Duration oneWay) {
    return new Direction(loss, shaping, oneWay, snr);
  }
}
