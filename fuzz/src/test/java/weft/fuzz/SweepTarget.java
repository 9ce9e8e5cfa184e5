package weft.fuzz;

import static weft.fuzz.Oracles.require;
import static weft.fuzz.Oracles.same;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import weft.sdr.SweepOracle;
import weft.sdr.sweep.Band;
import weft.sdr.sweep.Hop;
import weft.sdr.sweep.SweepCsv;
import weft.sdr.sweep.SweepReader;

/** Sweep CSV. The first byte of an input is the size of the pieces in which the rest arrives. */
final class SweepTarget implements Target {
  private static final class Heard implements SweepReader.Listener {
    final List<List<Hop>> sweeps = new ArrayList<>();
    final List<String> events = new ArrayList<>();

    @Override
    public void sweep(List<Hop> hops) {
      sweeps.add(hops);
      hops.forEach(hop -> events.add(row(hop)));
    }

    @Override
    public void skipped(long line, String reason) {
      events.add(line + ": " + reason);
    }
  }

  @Override
  public void run(byte[] input) {
    byte[] file = Inputs.rest(input);
    Heard whole = read(file, Math.max(1, file.length));
    same(whole.events, read(file, 1 + Inputs.choice(input)).events, "pieces change nothing");
    whole.sweeps.forEach(sweep -> sweep.forEach(SweepTarget::check));
    SweepOracle.watch(whole.sweeps);
    SweepOracle.summarise(file);
    // The reader would take any IllegalArgumentException for a refusal.
    for (String line : new String(file, StandardCharsets.UTF_8).lines().toList()) {
      Oracles.unless(IllegalArgumentException.class, () -> SweepCsv.parse(line));
    }
  }

  @Override
  public int maxLength() {
    return 1536;
  }

  private static Heard read(byte[] file, int pieceBytes) {
    Heard heard = new Heard();
    SweepReader reader = new SweepReader(heard);
    for (int at = 0; at < file.length; at += pieceBytes) {
      byte[] piece = Arrays.copyOfRange(file, at, Math.min(file.length, at + pieceBytes));
      reader.accept(piece, piece.length);
    }
    reader.finish();
    return heard;
  }

  private static void check(Hop hop) {
    require(hop.bins() > 0 && hop.band().widthHz() > 0, "a row has bins", hop.band());
    // A row is written in whole hertz, so narrower bins cannot come back.
    if (hop.bin(0).widthHz() >= 4) {
      Hop again = SweepCsv.parse(row(hop));
      same(hop.band().toString(), again.band().toString(), "a row's band survives");
      same(hop.bins(), again.bins(), "a row's bins survive");
      for (int bin = 0; bin < hop.bins(); bin++) {
        double error = Hop.decibels(again.power(bin) / hop.power(bin));
        boolean neither = Double.isNaN(again.power(bin)) && Double.isNaN(hop.power(bin));
        require(neither || Math.abs(error) < 0.006, "a bin's power survives", error);
      }
    }
  }

  private static String row(Hop hop) {
    return SweepCsv.format(Instant.EPOCH, hop, 1);
  }

  @Override
  public List<byte[]> seeds() {
    StringBuilder text = new StringBuilder("# two rows to a sweep\n");
    for (int i = 0; i < 8; i++) {
      double lowHz = 2402e6 + 10e6 * (i % 2);
      double[] power = {1e-9, i > 3 ? 1e-5 : 1e-9, Double.NaN, 2e-9};
      text.append(row(new Hop(new Band(lowHz, lowHz + 10e6), power))).append('\n');
    }
    String csv = text.toString();
    return List.of(
        Inputs.of(6, csv),
        Inputs.of(0, csv.replace(", ", ";").replace('.', ',').replace("\n", "\r\n")),
        Inputs.of(2, csv.replace(", ", "\"\t\"").replace("nan", "-1.#J")),
        Inputs.of(4, csv.getBytes(StandardCharsets.UTF_16)),
        Inputs.of(0, "2026-01-01, 00:00:00, 1000, 1004, 0.25, 1" + ", -1.5".repeat(17)));
  }
}
