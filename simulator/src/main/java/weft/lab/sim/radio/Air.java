package weft.lab.sim.radio;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import weft.core.net.Rate;
import weft.core.time.Nanos;
import weft.core.time.Scheduler;
import weft.core.time.Timer;
import weft.lab.sim.scenario.RadioSettings;

/**
 * Carries frames. A transceiver sends one at a time, when it has heard nothing for a random while.
 * Senders that cannot hear each other may overlap, and then spoil each other's frames at a receiver
 * between them.
 */
public final class Air {
  /** What a router's frame takes on the ideal medium. */
  private static final long IDEAL_NANOS = 100 * Nanos.MICROSECOND;

  /** Linux's usual txqueuelen. A cable takes a whole mesh's advertisements in one burst. */
  private static final int CABLE_CONTROL_QUEUE = 1000;

  private final Scheduler scheduler;
  private final RadioSettings settings;
  private final Interference interference;
  private final RandomGenerator random;
  private final Map<Transceiver, Sender> senders = new HashMap<>();
  private final List<Sender> onAir = new ArrayList<>();
  private final Set<Station> stations = new HashSet<>();
  private long controlNanos;
  private long disturbingNanos;

  /** Decides the fate of frames that overlap in time and band. */
  public interface Interference {
    boolean spoils(Transceiver intruder, Transceiver sender, Transceiver receiver);
  }

  public Air(
      Scheduler scheduler,
      RadioSettings settings,
      Interference interference,
      RandomGenerator random) {
    this.scheduler = scheduler;
    this.settings = settings;
    this.interference = interference;
    this.random = random;
  }

  /** Queues a frame, or drops it if the queue is full. */
  public void send(Transceiver from, Frame frame) {
    Deque<Frame> queue = frame.urgent() ? from.control : from.data;
    if (from.station != null) {
      stations.add(from.station);
      from.station.send(frame);
    } else if (queue.size()
        < (frame.control() && !from.wireless() ? CABLE_CONTROL_QUEUE : settings.queue())) {
      queue.add(frame);
      senders.computeIfAbsent(from, Sender::new).takeNext();
    }
  }

  /** Carries a frame with the links' loss and delay, but in no airtime. */
  public void sendIdeally(Transceiver from, Frame frame) {
    Runnable arrive =
        () -> {
          for (Transceiver.Reach reach : addressees(from, frame)) {
            if (survives(reach)) {
              handOver(frame, reach);
            }
          }
        };
    scheduler.timer(arrive).after(IDEAL_NANOS);
  }

  /** The time for which radios have heard routers' own frames, summed over the radios. */
  public long controlNanos() {
    return controlNanos + stations.stream().mapToLong(Station::controlNanos).sum();
  }

  /** The time for which radios have sent while a primary user was on, summed over the radios. */
  public long disturbingNanos() {
    return disturbingNanos;
  }

  private static Collection<Transceiver.Reach> addressees(Transceiver from, Frame frame) {
    if (frame.broadcast()) {
      return from.reach.values();
    }
    Transceiver.Reach reach = from.reach.get(frame.to());
    return reach == null ? List.of() : List.of(reach);
  }

  private boolean survives(Transceiver.Reach reach) {
    return reach.loss() == 0 || random.nextDouble() >= reach.loss();
  }

  private void handOver(Frame frame, Transceiver.Reach reach) {
    if (reach.delayNanos() > 0) {
      scheduler.timer(() -> frame.arrival().accept(reach.to())).after(reach.delayNanos());
    } else {
      frame.arrival().accept(reach.to());
    }
  }

  /** Takes one transceiver's frames through waiting, sending and trying again. */
  private final class Sender {
    private final Transceiver radio;
    private final Mac mac;
    private final Timer begin = scheduler.timer(this::begin);
    private final Timer end = scheduler.timer(this::end);
    private final Runnable backOff = this::backOff;
    private final List<Transceiver> intruders = new ArrayList<>();
    private Transceiver[] hearing = {};
    private @Nullable Frame frame;
    private int attempt;
    private boolean arrived;

    Sender(Transceiver radio) {
      this.radio = radio;
      this.mac = radio.wireless() && settings.wifi() ? Mac.WIFI : Mac.PLAIN;
    }

    void takeNext() {
      if (frame == null && !(radio.control.isEmpty() && radio.data.isEmpty())) {
        frame = (radio.control.isEmpty() ? radio.data : radio.control).remove();
        attempt = 0;
        arrived = false;
        backOff();
      }
    }

    private void backOff() {
      if (radio.idle()) {
        begin.after(mac.backoffNanos(attempt, random));
      } else {
        radio.whenIdle = backOff;
      }
    }

    private void begin() {
      if (!radio.idle()) {
        radio.whenIdle = backOff;
        return;
      }
      Frame sent = Objects.requireNonNull(frame);
      long airtime = mac.airtimeNanos(sent, rate(sent));
      hearing = radio.hearers;
      for (Transceiver hearer : hearing) {
        hearer.hearStart(scheduler.now());
      }
      intruders.clear();
      if (radio.wireless()) {
        for (Sender other : onAir) {
          if (radio.sharesBand(other.radio.port.channel())) {
            intruders.add(other.radio);
            other.intruders.add(radio);
          }
        }
        onAir.add(this);
        controlNanos += sent.control() ? airtime * hearing.length : 0;
        disturbingNanos += radio.primaryUsers > 0 ? airtime : 0;
      }
      end.after(airtime);
    }

    /**
     * That of the slowest addressee; a Wi-Fi broadcast, or a frame for nobody, has a basic rate.
     */
    private Rate rate(Frame sent) {
      Rate rate = mac == Mac.WIFI && sent.broadcast() ? settings.broadcastRate() : null;
      for (Transceiver.Reach reach : addressees(radio, sent)) {
        rate = rate == null || reach.rate().compareTo(rate) < 0 ? reach.rate() : rate;
      }
      return rate == null ? settings.broadcastRate() : rate;
    }

    private void end() {
      Frame sent = Objects.requireNonNull(frame);
      onAir.remove(this);
      for (Transceiver hearer : hearing) {
        hearer.hearEnd(scheduler.now());
      }
      boolean acknowledged = sent.broadcast();
      for (Transceiver.Reach reach : addressees(radio, sent)) {
        if (received(reach)) {
          deliver(sent, reach);
          acknowledged = acknowledged || answerReturns(reach.to());
        }
      }
      if (acknowledged || ++attempt >= mac.attempts) {
        frame = null;
        takeNext();
      } else {
        backOff();
      }
    }

    private boolean received(Transceiver.Reach reach) {
      for (Transceiver intruder : intruders) {
        if (interference.spoils(intruder, radio, reach.to())) {
          return false;
        }
      }
      return reach.to().primaryUsers == 0 && survives(reach);
    }

    private boolean answerReturns(Transceiver receiver) {
      Transceiver.Reach back = receiver.reach.get(radio.device.address());
      return back != null && radio.primaryUsers == 0 && survives(back);
    }

    /** A unicast that is repeated because its acknowledgement was lost arrives only once. */
    private void deliver(Frame sent, Transceiver.Reach reach) {
      if (arrived) {
        return;
      }
      arrived = !sent.broadcast();
      radio.count(sent);
      handOver(sent, reach);
    }
  }
}
