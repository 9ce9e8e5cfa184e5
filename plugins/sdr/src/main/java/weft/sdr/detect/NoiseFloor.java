package weft.sdr.detect;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import weft.sdr.sweep.Band;
import weft.sdr.sweep.Hop;

/**
 * The receiver's noise, tracked for each hop because gain varies with frequency.
 *
 * <p>A hop's floor follows only while the hop is quiet, so a signal is not learnt as noise. One
 * that fills a hop from the first sweep on is caught by the hops around it, which cap its floor.
 */
public final class NoiseFloor {
  private static final int SMOOTHING_SWEEPS = 16;
  private static final double NEARBY_HZ = 100e6;

  /** How far the noise of nearby hops may differ. */
  private static final double RIPPLE_DB = 3;

  /** Fewer bins than this scatter too much to tell a signal from noise among them. */
  private static final int ENOUGH_BINS = 16;

  private static final int MAX_HOPS = 8192;

  /**
   * The energy in a band during one sweep.
   *
   * @param excessDb its mean power above the floor
   * @param floorDb the noise of one bin
   * @param coverage the share of the band that the sweep has figures for
   */
  public record Energy(double excessDb, double floorDb, double coverage) {}

  private static final class Track {
    double levelDb;
    int sweeps;
    long quietNanos;
  }

  private final Criteria criteria;
  private final NavigableMap<Double, Track> tracks = new TreeMap<>();

  public NoiseFloor(Criteria criteria) {
    this.criteria = criteria;
  }

  public void learn(List<Hop> sweep, long nowNanos) {
    if (tracks.size() > MAX_HOPS) {
      tracks.clear();
    }
    long relearnNanos = criteria.relearn().toNanos();
    for (Hop hop : sweep) {
      double levelDb = quietLevelDb(hop);
      Track track = tracks.computeIfAbsent(hop.band().lowHz(), absent -> new Track());
      // A rise that lasts this long is taken for a change of gain.
      if (relearnNanos > 0 && nowNanos - track.quietNanos >= relearnNanos) {
        track.sweeps = 0;
      }
      // The first estimates from a few bins may be far too low, and must not lock the floor there.
      boolean rough = track.sweeps * hop.bins() < ENOUGH_BINS;
      double quietDb = rough ? criteria.thresholdDb() + RIPPLE_DB : criteria.releaseDb();
      if (track.sweeps == 0 || levelDb < track.levelDb + quietDb) {
        track.sweeps = Math.min(track.sweeps + 1, SMOOTHING_SWEEPS);
        track.levelDb += (levelDb - track.levelDb) / track.sweeps;
        track.quietNanos = nowNanos;
      }
    }
  }

  /** The energy that a sweep, already learnt from, shows in a band, if it reaches the band. */
  public Optional<Energy> measure(List<Hop> sweep, Band band) {
    double excess = 0;
    double floor = 0;
    double coveredHz = 0;
    for (Hop hop : sweep) {
      if (!hop.band().overlaps(band)) {
        continue;
      }
      double noise = Hop.linear(floorDb(hop));
      for (int bin = 0; bin < hop.bins(); bin++) {
        double sharedHz = hop.bin(bin).shared(band).widthHz();
        if (sharedHz > 0 && !Double.isNaN(hop.power(bin))) {
          excess += sharedHz * hop.power(bin) / noise;
          floor += sharedHz * noise;
          coveredHz += sharedHz;
        }
      }
    }
    return coveredHz == 0
        ? Optional.empty()
        : Optional.of(
            new Energy(
                Hop.decibels(excess / coveredHz),
                Hop.decibels(floor / coveredHz),
                coveredHz / band.widthHz()));
  }

  private double floorDb(Hop hop) {
    if (criteria.noiseFloorDb() != null) {
      return criteria.noiseFloorDb();
    }
    double lowHz = hop.band().lowHz();
    double[] nearby =
        tracks.subMap(lowHz - NEARBY_HZ, lowHz + NEARBY_HZ).values().stream()
            .mapToDouble(track -> track.levelDb)
            .sorted()
            .toArray();
    double ownDb = Objects.requireNonNull(tracks.get(lowHz)).levelDb;
    return Math.min(ownDb, nearby[(nearby.length - 1) / 8] + RIPPLE_DB);
  }

  /**
   * The mean of the bins that hold no signal. Bins of a single FFT of noise are exponentially
   * distributed; either limit keeps 94% of those.
   */
  private static double quietLevelDb(Hop hop) {
    double[] sorted =
        IntStream.range(0, hop.bins())
            .mapToDouble(hop::power)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double limit =
        sorted.length < ENOUGH_BINS
            ? sorted[sorted.length - 1]
            : Math.min(4 * sorted[sorted.length / 2], 10 * sorted[sorted.length / 4]);
    return Hop.decibels(Arrays.stream(sorted).filter(bin -> bin <= limit).average().orElse(limit));
  }
}
