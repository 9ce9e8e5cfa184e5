package weft.sdr.soapy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import weft.sdr.sweep.Band;
import weft.sdr.sweep.SweepCsv;

/**
 * Sweeps a device and prints sweep CSV. Each line on its standard input names the bands to sweep
 * from then on, and the end of that input ends it.
 *
 * <p>It is a process of its own because an SDR driver is native code that can crash or block for
 * ever. Inside the daemon the first would stop routing, and the second could not be undone.
 */
public final class Sweeper {
  private final Receiver receiver;
  private volatile List<Band> bands = List.of();
  private volatile boolean ended;

  private Sweeper(Receiver receiver) {
    this.receiver = receiver;
  }

  public static void main(String[] arguments) throws InterruptedException {
    Sweeper sweeper = new Sweeper(Receiver.of(arguments));
    Thread orders = new Thread(sweeper::takeOrders, "orders");
    orders.setDaemon(true);
    orders.start();
    try (SoapyDevice device = new SoapyDevice(sweeper.receiver)) {
      sweeper.run(device);
    } catch (IOException failure) {
      System.err.println(failure.getMessage());
      System.exit(1);
    }
  }

  private void takeOrders() {
    try {
      new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII))
          .lines()
          .forEach(
              line ->
                  bands =
                      Pattern.compile(",")
                          .splitAsStream(line)
                          .filter(band -> !band.isEmpty())
                          .map(Band::parse)
                          .toList());
    } finally {
      ended = true;
    }
  }

  private void run(SoapyDevice device) throws IOException, InterruptedException {
    Periodogram periodogram = new Periodogram(device.sampleRateHz());
    float[] values = new float[2 * Periodogram.SAMPLES];
    while (!ended) {
      long startNanos = System.nanoTime();
      SortedSet<Long> hops = plan(bands, periodogram.spanHz());
      if (hops.isEmpty()) {
        Thread.sleep(20);
        continue;
      }
      for (long hop : hops) {
        double lowHz = hop * periodogram.spanHz();
        device.receive(periodogram.centerHz(lowHz), receiver.settle(), values);
        System.out.println(
            SweepCsv.format(Instant.now(), periodogram.of(lowHz, values), Periodogram.SAMPLES));
      }
      TimeUnit.NANOSECONDS.sleep(startNanos + receiver.interval().toNanos() - System.nanoTime());
    }
  }

  /**
   * The hops, as multiples of their span, that cover the bands. A quarter of each band's width is
   * added on both sides, where the noise shows even while the band is full.
   */
  static SortedSet<Long> plan(List<Band> bands, double spanHz) {
    SortedSet<Long> hops = new TreeSet<>();
    for (Band band : bands) {
      double marginHz = Math.max(spanHz, band.widthHz() / 4);
      long first = (long) Math.max(0, (band.lowHz() - marginHz) / spanHz);
      for (long hop = first; hop * spanHz < band.highHz() + marginHz; hop++) {
        hops.add(hop);
      }
    }
    return hops;
  }
}
