package weft.lab.sim.radio;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import weft.core.time.Nanos;
import weft.core.time.Scheduler;

/**
 * What one radio senses and receives where links have an SNR. It locks on to the first frame that
 * it can detect, and all others are noise to that one. Powers are multiples of the thermal noise.
 */
final class Antenna {
  /** The lab's thresholds: for the channel to count as busy, and for a preamble. */
  private static final double SENSED = Ofdm.ratio(2);

  private static final double DETECTED = Ofdm.ratio(4);

  /** Carrier sense takes this long, so senders that pick the same slot collide. */
  private static final long SENSE_DELAY = 4 * Nanos.MICROSECOND;

  private final Scheduler scheduler;
  private final RandomGenerator random;
  private final Consumer<Boolean> sensing;
  private final Map<Antenna, Path> paths = new LinkedHashMap<>();
  private double power;
  private boolean sending;
  private @Nullable Signal locked;

  private record Path(double snr, Fading fading) {}

  /** One frame at one receiver. */
  private static final class Signal {
    final Antenna at;
    final double power;
    double worstNoise;

    Signal(Antenna at, double power) {
      this.at = at;
      this.power = power;
    }
  }

  /** {@code sensing} is told true when a frame starts to keep the channel, and false after it. */
  Antenna(Scheduler scheduler, RandomGenerator random, Consumer<Boolean> sensing) {
    this.scheduler = scheduler;
    this.random = random;
    this.sensing = sensing;
  }

  /** Both directions fade together. */
  void reach(Antenna other, double decibels, double dopplerHz) {
    Path back = other.paths.get(this);
    Fading fading = back == null ? new Fading(dopplerHz, random) : back.fading();
    paths.put(other, new Path(Ofdm.ratio(decibels), fading));
  }

  /**
   * Sends a frame, and at its end gives those who received it. All who sense it keep off the
   * channel for a further {@code reservedNanos}.
   */
  void send(Ofdm rate, int bytes, long reservedNanos, Consumer<List<Antenna>> received) {
    List<Signal> signals = new ArrayList<>();
    List<Antenna> deferring = new ArrayList<>();
    sending = true;
    locked = null;
    sensing.accept(true);
    paths.forEach(
        (other, path) -> {
          Signal signal = new Signal(other, path.snr() * path.fading().gain(scheduler.now()));
          signals.add(signal);
          other.begin(signal);
          if (signal.power >= SENSED) {
            deferring.add(other);
          }
        });
    after(SENSE_DELAY, () -> deferring.forEach(other -> other.sensing.accept(true)));
    after(
        rate.nanos(bytes),
        () -> {
          sending = false;
          List<Antenna> receivers = new ArrayList<>();
          for (Signal signal : signals) {
            if (signal.at.end(signal)
                && random.nextDouble() < rate.success(bytes, signal.power / signal.worstNoise)) {
              receivers.add(signal.at);
            }
          }
          deferring.add(this);
          after(reservedNanos, () -> deferring.forEach(other -> other.sensing.accept(false)));
          received.accept(receivers);
        });
  }

  private void begin(Signal signal) {
    if (locked == null && !sending && signal.power >= DETECTED * (1 + power)) {
      locked = signal;
    }
    power += signal.power;
    if (locked != null) {
      locked.worstNoise = Math.max(locked.worstNoise, 1 + power - locked.power);
    }
  }

  /** Whether this radio was locked on to it throughout. */
  private boolean end(Signal signal) {
    power = Math.max(0, power - signal.power);
    boolean followed = signal.equals(locked);
    locked = followed ? null : locked;
    return followed;
  }

  private void after(long nanos, Runnable action) {
    scheduler.timer(action).after(nanos);
  }
}
