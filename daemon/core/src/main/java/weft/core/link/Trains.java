package weft.core.link;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import weft.core.mode.Traits;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.time.Timer;

/** Sends the packet trains of one interface, one at a time and within its airtime budget. */
final class Trains {
  private final Node node;
  private final Airtime airtime;
  private final Collection<Link> links;
  private final Timer timer;
  private long pausedUntil = Nanos.LONG_AGO;

  Trains(Node node, Airtime airtime, Collection<Link> links) {
    this.node = node;
    this.airtime = airtime;
    this.links = links;
    this.timer = node.scheduler().timer(this::send);
  }

  /** Sets the time of the next train. */
  void plan() {
    long earliest = Math.max(node.now(), pausedUntil);
    next().ifPresentOrElse(link -> timer.by(Math.max(earliest, allowedAt(link))), timer::cancel);
  }

  void stop() {
    timer.cancel();
  }

  private void send() {
    Link link = next().orElse(null);
    if (link != null && allowedAt(link) <= node.now()) {
      long spacing = airtime.spacing(link.figures().rate.sendTrain());
      pausedUntil = node.now() + spacing / 2 + node.jitter(spacing);
      if (airtime.availableAt(Airtime.Priority.TRAIN) > pausedUntil) {
        guessRates();
      }
    }
    plan();
  }

  /** In a crowd a link's first train is long in coming, and until then it is like the others. */
  private void guessRates() {
    long median =
        Capacity.median(
            links.stream().mapToLong(link -> link.figures().rate.measured().bitsPerSecond()));
    for (Link link : List.copyOf(links)) {
      RateMeter meter = link.figures().rate;
      if (median > 0 && meter.bitsPerSecond() == 0 && meter.priority() == Airtime.Priority.TRAIN) {
        link.recallRate(median);
      }
    }
  }

  /** The link that may go first, and of several the one that has waited longest. */
  private Optional<Link> next() {
    return links.stream()
        .filter(link -> node.settings().measures(Traits.Measure.RATE))
        .filter(link -> link.up() && link.probeable() && link.figures().lossKnown())
        .min(Comparator.comparingLong(this::allowedAt).thenComparingLong(Trains::dueAt));
  }

  private long allowedAt(Link link) {
    return Math.max(dueAt(link), airtime.availableAt(link.figures().rate.priority()));
  }

  private static long dueAt(Link link) {
    return link.figures().rate.dueAt(link.busy());
  }
}
