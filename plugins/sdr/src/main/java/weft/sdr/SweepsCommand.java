package weft.sdr;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import weft.app.control.Json;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.settings.Settings;
import weft.sdr.detect.Criteria;
import weft.sdr.sweep.Band;

/** Runs the daemon's detector over a recording, so that bands and thresholds can be tried out. */
@Command(
    name = "sweeps",
    description = "Summarise a recording of rtl_power, hackrf_sweep or soapy_power.")
final class SweepsCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FILE", description = "The sweep CSV.")
  private String file = "";

  @Parameters(
      index = "1..*",
      paramLabel = "BAND",
      description =
          "Channels or bands to measure, like 36 or 470-478MHz; by default all that was swept.")
  private List<String> bands = new ArrayList<>();

  @Option(names = "--threshold", paramLabel = "DB", description = "As sdr.threshold.")
  private @Nullable String threshold;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Spec private @Nullable CommandSpec spec;

  @Override
  public Integer call() {
    Recording recording;
    try {
      recording = new Recording(criteria(), bands.stream().map(Band::parse).toList());
    } catch (IllegalArgumentException bad) {
      throw Refusal.usage(String.valueOf(bad.getMessage()));
    }
    Report report;
    try (InputStream in = new FileInputStream(file)) {
      report = recording.summarise(in);
    } catch (FileNotFoundException missing) {
      throw Refusal.usage("cannot read " + missing.getMessage() + "; name a sweep CSV file");
    } catch (IOException bad) {
      throw Refusal.failed(file + ": " + bad.getMessage());
    }
    PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
    out.print(json ? Json.pretty(report.toJson()) + "\n" : report.toText());
    out.flush();
    return 0;
  }

  private Criteria criteria() {
    Config defaults = ConfigFactory.parseResources(getClass().getClassLoader(), "reference.conf");
    Map<String, String> written = threshold == null ? Map.of() : Map.of("threshold", threshold);
    return new SensorSettings(
            Settings.of(ConfigFactory.parseMap(written, "command line")),
            Settings.of(defaults).section("sdr"))
        .criteria();
  }
}
