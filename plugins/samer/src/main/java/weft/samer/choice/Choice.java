package weft.samer.choice;

import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.samer.mesh.Candidate;
import weft.samer.metric.Blocks;

/**
 * Action 3 of the paper: the candidate with the most spectrum at present.
 *
 * @param linkBps the throughput of the link to a candidate; 0 if the link is gone
 */
public record Choice(ToLongFunction<Candidate> linkBps, double sidestepGain) {
  /** How many times better than the present choice another must be, unless it is shorter. */
  private static final double MARGIN = 1.2;

  /** The PSA of the path through a candidate. */
  public long psaBps(Candidate candidate) {
    return Blocks.joined(linkBps.applyAsLong(candidate), candidate.onwardBps(), candidate.shared());
  }

  /** The best candidate, or the present one if that is nearly as good; null if all are gone. */
  public @Nullable Candidate among(List<Candidate> candidates, @Nullable Address present) {
    Offer best = null;
    Offer incumbent = null;
    for (Candidate candidate : candidates) {
      long link = linkBps.applyAsLong(candidate);
      if (link > 0) {
        double psa = (double) Blocks.joined(link, candidate.onwardBps(), candidate.shared());
        Offer offer = new Offer(candidate, link, candidate.sideways() ? psa / sidestepGain : psa);
        if (best == null || offer.beats(best, 1)) {
          best = offer;
        }
        if (candidate.neighbor().equals(present)) {
          incumbent = offer;
        }
      }
    }
    if (best == null) {
      return null;
    }
    if (incumbent == null || best.beats(incumbent, best.hops() < incumbent.hops() ? 1 : MARGIN)) {
      return best.candidate();
    }
    return incumbent.candidate();
  }

  /** A candidate with its PSA, less the price of a step sideways. */
  private record Offer(Candidate candidate, long linkBps, double worth) {
    int hops() {
      return candidate.hops();
    }

    /** By PSA; where a later bottleneck makes that equal, by hops and then by the first link. */
    boolean beats(Offer other, double margin) {
      if (worth < other.worth || worth > margin * other.worth) {
        return worth > other.worth;
      }
      if (hops() != other.hops()) {
        return hops() < other.hops();
      }
      return (double) linkBps > margin * (double) other.linkBps;
    }
  }
}
