package weft.lab.sim.fault;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import weft.app.control.Json;
import weft.core.config.Catalog;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Row;
import weft.core.settings.Spelling;
import weft.core.settings.Values;
import weft.core.time.Nanos;
import weft.lab.sim.run.Durations;
import weft.lab.topology.TopologyFile;

/** Runs seeds one after another, and says how to replay each that fails. */
@Command(
    name = "faults",
    description = "Run random faults on virtual meshes, and check that every one recovers.")
public final class FaultsCommand implements Callable<Integer> {
  private static final int MAX_SEEDS = 10_000_000;
  private static final int USUAL_NODES = 60;
  private static final int MAX_NODES = 250;
  private static final int FINDINGS_SHOWN = 5;
  private static final long PROGRESS_PERIOD = 5 * Nanos.SECOND;

  private final Supplier<Catalog> catalogs;
  private final PrintStream out;
  private final PrintStream err;

  @Option(
      names = "--mode",
      split = ",",
      paramLabel = "MODE",
      description = "Modes, or mix for meshes of several. Default: each mode, and mix.")
  private List<String> modes = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "N", description = "The first seed: 1.")
  private @Nullable Long first;

  @Option(
      names = "--seeds",
      paramLabel = "K",
      description = "How many seeds for each mode: 20, or 1 with --seed.")
  private @Nullable Integer seeds;

  @Option(names = "--nodes", paramLabel = "N", description = "The most nodes in a mesh: 60.")
  private int nodes = USUAL_NODES;

  @Option(
      names = "--topology",
      paramLabel = "FILE",
      description = "Take pieces of this mesh in place of random ones.")
  private @Nullable String topology;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Option(
      names = {"-v", "--verbose"},
      description = "Tell each seed's mesh and faults; on stderr with --json.")
  private boolean verbose;

  private long progressAt = System.nanoTime();

  /** With the modes on the class path. */
  public FaultsCommand() {
    this(
        () -> Catalog.load(Thread.currentThread().getContextClassLoader()), System.out, System.err);
  }

  FaultsCommand(Supplier<Catalog> catalogs, PrintStream out, PrintStream err) {
    this.catalogs = catalogs;
    this.out = out;
    this.err = err;
  }

  @Override
  public Integer call() {
    int count = Objects.requireNonNullElse(seeds, first == null ? 20 : 1);
    if (count < 1 || count > MAX_SEEDS) {
      throw Refusal.usage("--seeds " + count + " is out of range; write 1 to " + MAX_SEEDS);
    }
    if (nodes < Shapes.FEWEST_NODES || nodes > MAX_NODES) {
      throw Refusal.usage(
          "--nodes "
              + nodes
              + " is out of range; write "
              + Shapes.FEWEST_NODES
              + " to "
              + MAX_NODES);
    }
    Shapes shapes =
        topology == null ? new Shapes(nodes) : new Shapes(nodes, TopologyFile.load(topology));
    Catalog catalog = catalogs.get();
    Report report = new Report();
    List<Row> failures = new ArrayList<>();
    for (String mode : chosen(catalog)) {
      run(mode, count, shapes, catalog, report, failures);
    }
    if (json) {
      report.table("failures").addAll(failures);
      out.println(Json.pretty(report.toJson()));
    } else {
      out.print(report.toText());
    }
    return failures.isEmpty() ? 0 : 1;
  }

  private List<String> chosen(Catalog catalog) {
    List<String> known = new ArrayList<>(catalog.modes().keySet());
    known.add(Variant.MIX);
    List<String> asked =
        modes.stream().map(mode -> mode.toLowerCase(Locale.ROOT)).distinct().toList();
    for (String mode : asked) {
      if (!known.contains(mode)) {
        throw Refusal.usage("\"" + mode + "\" is not a mode; " + Spelling.cure(mode, known));
      }
    }
    return asked.isEmpty() ? known : asked;
  }

  private void run(
      String mode, int count, Shapes shapes, Catalog catalog, Report report, List<Row> failures) {
    long from = Objects.requireNonNullElse(first, 1L);
    Consumer<String> story = verbose ? (json ? err : out)::println : line -> {};
    int failed = 0;
    long fingerprint = 0;
    int largest = 0;
    Map<Loops.Cause, List<Long>> loops = new EnumMap<>(Loops.Cause.class);
    Stream.of(Loops.Cause.values()).forEach(cause -> loops.put(cause, new ArrayList<>()));
    for (int done = 0; done < count; done++) {
      long seed = from + done;
      story.accept(mode + ", seed " + seed);
      Trial.Outcome outcome = Trial.run(mode, seed, shapes, catalog, story);
      largest = Math.max(largest, outcome.nodes());
      outcome
          .loops()
          .forEach(loop -> Objects.requireNonNull(loops.get(loop.cause())).add(loop.nanos()));
      fingerprint = 31 * fingerprint + outcome.fingerprint();
      if (!outcome.findings().isEmpty()) {
        failed++;
        failures.add(failure(mode, seed, outcome.findings()));
      }
      if (System.nanoTime() - progressAt > PROGRESS_PERIOD) {
        progressAt = System.nanoTime();
        err.println(mode + ": " + (done + 1) + " of " + count + " seeds, " + failed + " failed");
      }
    }
    report
        .addRow("modes")
        .put("mode", mode)
        .put("firstSeed", from)
        .put("seeds", count)
        .put("failed", failed)
        .put("fingerprint", HexFormat.of().toHexDigits(fingerprint))
        .put("mostNodes", largest);
    loops.forEach(
        (cause, nanos) ->
            new Durations(nanos)
                .describe(
                    report
                        .addRow("loops")
                        .put("mode", mode)
                        .put("after", Values.word(cause))
                        .put("loops", nanos.size())));
  }

  private Row failure(String mode, long seed, List<Finding> findings) {
    String replay =
        "weft sim faults --mode "
            + mode
            + " --seed "
            + seed
            + (nodes == USUAL_NODES ? "" : " --nodes " + nodes)
            + (topology == null ? "" : " --topology " + topology)
            + " --verbose";
    if (!json) {
      out.println(mode + " fails at seed " + seed + ":");
      findings.stream()
          .limit(verbose ? findings.size() : FINDINGS_SHOWN)
          .forEach(finding -> out.println("  " + finding));
      out.println("  replay: " + replay);
    }
    return new Row()
        .put("mode", mode)
        .put("seed", seed)
        .put("findings", findings)
        .put("replay", replay);
  }
}
