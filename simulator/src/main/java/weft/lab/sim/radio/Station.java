package weft.lab.sim.radio;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.core.time.Nanos;
import weft.core.time.Scheduler;
import weft.core.time.Timer;

/** The 802.11 MAC of a radio whose links have an SNR: two access categories, and rate control. */
final class Station {
  /** The lab's limits on a queue. */
  private static final int QUEUE = 128;

  private static final long LIFETIME = 500 * Nanos.MILLISECOND;

  /** The QoS MAC header, LLC/SNAP and the checksum. */
  private static final int MAC_BYTES = 38;

  private static final int ACK_BYTES = 14;

  final Antenna antenna;
  private final Scheduler scheduler;
  private final RandomGenerator random;
  private final Category voice;
  private final Category bestEffort;
  private final Map<Address, Minstrel> rates = new HashMap<>();
  private final Map<Antenna, Transceiver> neighbors = new HashMap<>();
  private final @Nullable Transceiver radio;
  private int sensed;
  private long controlNanos;

  private record Waiting(Frame frame, long since) {}

  /** A station of another network has no {@code radio}. */
  Station(@Nullable Transceiver radio, Scheduler scheduler, RandomGenerator random) {
    this.radio = radio;
    this.scheduler = scheduler;
    this.random = random;
    this.antenna = new Antenna(scheduler, random, this::sense);
    this.voice = new Category(2, 4, 8);
    this.bestEffort = new Category(3, 16, 1024);
  }

  void reach(Station other, double decibels, double dopplerHz) {
    antenna.reach(other.antenna, decibels, dopplerHz);
    if (other.radio != null) {
      neighbors.put(other.antenna, other.radio);
    }
  }

  void send(Frame frame) {
    Category category = frame.urgent() ? voice : bestEffort;
    if (category.queue.size() < QUEUE) {
      category.queue.add(new Waiting(frame, scheduler.now()));
      category.takeNext();
    }
  }

  /** What a driver reports for the neighbours that have been sent a unicast. */
  Map<Address, Rate> bitRates() {
    Map<Address, Rate> best = new LinkedHashMap<>();
    rates.forEach((address, control) -> best.put(address, control.best().rate()));
    return best;
  }

  /** The time for which it has sent routers' own frames, times the radios in its range. */
  long controlNanos() {
    return controlNanos;
  }

  private void sense(boolean begins) {
    sensed += begins ? 1 : -1;
    if (radio != null && begins) {
      radio.hearStart(scheduler.now());
    } else if (radio != null) {
      radio.hearEnd(scheduler.now());
    }
    if (sensed == (begins ? 1 : 0)) {
      List.of(voice, bestEffort).forEach(begins ? Category::pause : Category::resume);
    }
  }

  /** One queue, with its own backoff. */
  private final class Category {
    private final Deque<Waiting> queue = new ArrayDeque<>();
    private final Timer timer = scheduler.timer(this::transmit);
    private final long spacingNanos;
    private final int leastWindow;
    private final int mostWindow;
    private @Nullable Frame frame;
    private List<Ofdm> chain = List.of();
    private int attempt;
    private boolean arrived;

    /** The slots left to wait; negative unless a frame contends. */
    private long slots = -1;

    private long countingFrom;

    Category(int spacingSlots, int leastWindow, int mostWindow) {
      this.spacingNanos = Ofdm.SIFS + spacingSlots * Ofdm.SLOT;
      this.leastWindow = leastWindow;
      this.mostWindow = mostWindow;
    }

    void takeNext() {
      while (frame == null && !queue.isEmpty()) {
        Waiting next = queue.remove();
        if (scheduler.now() - next.since() < LIFETIME) {
          frame = next.frame();
          chain =
              frame.broadcast()
                  ? List.of(Ofdm.MBIT_6)
                  : rates
                      .computeIfAbsent(frame.to(), to -> new Minstrel(random))
                      .chain(scheduler.now());
          attempt = 0;
          arrived = false;
          backOff();
        }
      }
    }

    private void backOff() {
      slots = random.nextInt(Math.min(mostWindow, leastWindow << attempt));
      resume();
    }

    void resume() {
      if (slots >= 0 && sensed == 0) {
        countingFrom = scheduler.now() + spacingNanos;
        timer.after(spacingNanos + slots * Ofdm.SLOT);
      }
    }

    void pause() {
      if (timer.pending()) {
        timer.cancel();
        slots = Math.max(0, slots - Math.max(0, scheduler.now() - countingFrom) / Ofdm.SLOT);
      }
    }

    private void transmit() {
      Frame sent = Objects.requireNonNull(frame);
      Ofdm rate = chain.get(attempt);
      int bytes = sent.bytes() + MAC_BYTES;
      slots = -1;
      controlNanos += sent.control() ? rate.nanos(bytes) * (neighbors.size() + 1) : 0;
      long ackNanos = sent.broadcast() ? 0 : Ofdm.SIFS + rate.acknowledgement().nanos(ACK_BYTES);
      antenna.send(rate, bytes, ackNanos, receivers -> ended(sent, rate, ackNanos, receivers));
    }

    private void ended(Frame sent, Ofdm rate, long ackNanos, List<Antenna> receivers) {
      Antenna addressee = null;
      for (Antenna receiver : receivers) {
        Transceiver to = neighbors.get(receiver);
        if (to != null && to.primaryUsers == 0 && sent.isFor(to)) {
          addressee = sent.broadcast() ? null : receiver;
          deliver(sent, to);
        }
      }
      Antenna answering = addressee;
      Runnable answer =
          answering == null
              ? () -> finish(sent, false)
              : () ->
                  answering.send(
                      rate.acknowledgement(),
                      ACK_BYTES,
                      0,
                      all -> finish(sent, all.contains(antenna)));
      scheduler.timer(answer).after(answering == null ? ackNanos : Ofdm.SIFS);
    }

    /** A unicast that is repeated because its acknowledgement was lost arrives only once. */
    private void deliver(Frame sent, Transceiver to) {
      if (!arrived && radio != null) {
        arrived = !sent.broadcast();
        radio.count(sent);
        sent.arrival().accept(to);
      }
    }

    private void finish(Frame sent, boolean acknowledged) {
      if (!sent.broadcast()) {
        Objects.requireNonNull(rates.get(sent.to())).report(chain.get(attempt), acknowledged);
      }
      if (acknowledged || ++attempt == chain.size()) {
        frame = null;
        takeNext();
      } else {
        backOff();
      }
    }
  }
}
