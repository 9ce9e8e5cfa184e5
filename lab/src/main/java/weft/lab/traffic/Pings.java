package weft.lab.traffic;

import java.time.Duration;
import java.util.List;

/**
 * What a stream of pings met.
 *
 * @param longestGap the longest time without a reply, from the first request on
 * @param longestLoss the longest run of unanswered requests, times their interval. Unlike the gap,
 *     it does not grow when a busy machine holds up the sender, so tests should bound this one.
 * @param roundTrips of the answered requests, in the order in which they were sent
 */
public record Pings(
    int sent, Duration longestGap, Duration longestLoss, List<Duration> roundTrips) {
  public int lost() {
    return sent - roundTrips.size();
  }

  public double loss() {
    return sent == 0 ? 0 : (double) lost() / sent;
  }
}
