package weft.sdr.sweep;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Turns CSV text into whole sweeps. Rows may come in any order, as hackrf_sweep's do: a sweep ends
 * once it holds every row of the one before, or else when a row comes round again.
 */
public final class SweepReader {
  static final int MAX_LINE_CHARS = 512 * 1024;
  static final int MAX_BINS = 200_000;
  static final int MAX_HOPS = 4096;

  /** Takes what was read. */
  public interface Listener {
    /** A sweep's hops, from the lowest frequency up. */
    void sweep(List<Hop> hops);

    void skipped(long line, String reason);
  }

  private final Listener listener;
  private final Lines lines = new Lines(MAX_LINE_CHARS, this::line);
  private final Map<Double, Hop> current = new TreeMap<>();
  private Set<Double> previous = Set.of();
  private int bins;
  private long lineNumber;
  private long rows;

  public SweepReader(Listener listener) {
    this.listener = listener;
  }

  public void accept(byte[] piece, int length) {
    lines.accept(piece, length);
  }

  /** How many good rows there have been. */
  public long rows() {
    return rows;
  }

  /** Nothing follows: hands on what is still open. */
  public void finish() {
    lines.finish();
    endSweep();
  }

  /** The writer has fallen quiet. A first sweep, whose extent is unknown, counts as whole. */
  public void pause() {
    if (previous.isEmpty()) {
      endSweep();
    }
  }

  private void line(String line) {
    lineNumber++;
    if (line.length() > MAX_LINE_CHARS) {
      listener.skipped(lineNumber, "it is longer than 512 KiB, so its bins are too fine");
      return;
    }
    if (line.startsWith("#") || line.chars().allMatch(c -> " \t,;\"".indexOf(c) >= 0)) {
      return;
    }
    Hop hop;
    try {
      hop = SweepCsv.parse(line);
    } catch (IllegalArgumentException bad) {
      listener.skipped(lineNumber, String.valueOf(bad.getMessage()));
      return;
    }
    add(hop);
  }

  private void add(Hop hop) {
    if (current.containsKey(hop.band().lowHz())) {
      endSweep();
    }
    if (bins + hop.bins() > MAX_BINS || current.size() == MAX_HOPS) {
      listener.skipped(lineNumber, "its sweep has over 200,000 bins or 4,096 rows");
      return;
    }
    rows++;
    bins += hop.bins();
    current.put(hop.band().lowHz(), hop);
    if (!previous.isEmpty()
        && current.size() >= previous.size()
        && current.keySet().containsAll(previous)) {
      endSweep();
    }
  }

  private void endSweep() {
    if (!current.isEmpty()) {
      List<Hop> hops = List.copyOf(current.values());
      previous = Set.copyOf(current.keySet());
      current.clear();
      bins = 0;
      listener.sweep(hops);
    }
  }
}
