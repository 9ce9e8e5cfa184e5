package weft.lab.sim.radio;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.core.spectrum.Reading;
import weft.core.time.Scheduler;
import weft.core.time.Timer;

/** Tells a router what a driver and a sensor would find out about one radio, and as late. */
public final class Driver {
  private final Transceiver radio;
  private final long intervalNanos;
  private final Scheduler scheduler;
  private final Timer timer;
  private final Map<Class<?>, Reading> told = new HashMap<>();
  private long readAt;
  private long busyNanos;

  private Driver(Transceiver radio, Duration interval, Scheduler scheduler) {
    this.radio = radio;
    this.intervalNanos = interval.toNanos();
    this.scheduler = scheduler;
    this.timer = scheduler.timer(this::read);
    this.readAt = scheduler.now();
  }

  /** Reads now, again after {@code phase} of the interval, and then at every interval. */
  public static void start(
      Transceiver radio, Duration interval, double phase, Scheduler scheduler) {
    Driver driver = new Driver(radio, interval, scheduler);
    driver.read();
    driver.timer.after((long) (phase * driver.intervalNanos) + 1);
  }

  private void read() {
    Map<Address, Rate> rates = new TreeMap<>();
    if (radio.station == null) {
      radio.reach.forEach((address, reach) -> rates.put(address, reach.rate()));
    } else {
      rates.putAll(radio.station.bitRates());
    }
    tell(new Reading.Stations(rates));
    if (radio.wireless()) {
      long now = scheduler.now();
      long busy = radio.busyNanos(now);
      tell(new Reading.Region(radio.region));
      tell(new Reading.Primary(radio.primaryUsers > 0));
      tell(new Reading.Busy((double) (busy - busyNanos) / Math.max(1, now - readAt)));
      readAt = now;
      busyNanos = busy;
    }
    timer.after(intervalNanos);
  }

  private void tell(Reading reading) {
    if (!reading.equals(told.put(reading.getClass(), reading))) {
      radio.device.node().report(radio.device.name(), reading);
    }
  }
}
