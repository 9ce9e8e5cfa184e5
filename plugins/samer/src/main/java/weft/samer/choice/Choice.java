package weft.samer.choice;

import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.samer.mesh.Candidate;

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
    return Math.min(linkBps.applyAsLong(candidate), candidate.onwardBps());
  }

  /** The best candidate, or the present one if that is nearly as good; null if all are gone. */
  public @Nullable Candidate among(List<Candidate> candidates, @Nullable Address present) {
    Candidate best = null;
    Candidate incumbent = null;
    for (Candidate candidate : candidates) {
      if (linkBps.applyAsLong(candidate) > 0) {
        if (best == null || beats(candidate, best, 1)) {
          best = candidate;
        }
        if (candidate.neighbor().equals(present)) {
          incumbent = candidate;
        }
      }
    }
    if (best == null || incumbent == null) {
      return best;
    }
    return beats(best, incumbent, best.hops() < incumbent.hops() ? 1 : MARGIN) ? best : incumbent;
  }

  /** By PSA; where a bottleneck farther on makes that equal, by hops and then by the first link. */
  private boolean beats(Candidate one, Candidate other, double margin) {
    double ours = worth(one);
    double theirs = worth(other);
    if (ours < theirs || ours > margin * theirs) {
      return ours > theirs;
    }
    if (one.hops() != other.hops()) {
      return one.hops() < other.hops();
    }
    return (double) linkBps.applyAsLong(one) > margin * (double) linkBps.applyAsLong(other);
  }

  private double worth(Candidate candidate) {
    return (double) psaBps(candidate) / (candidate.sideways() ? sidestepGain : 1);
  }
}
