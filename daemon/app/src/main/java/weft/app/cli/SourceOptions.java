package weft.app.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.app.config.ConfigSource;
import weft.core.report.Refusal;

/** The two ways to give a configuration. */
final class SourceOptions {
  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      description = "The configuration file. Default: /etc/weft/weft.conf.")
  private @Nullable Path file;

  @Parameters(
      paramLabel = "IFACE",
      description = "Mesh interfaces, in place of a file; all else has its default.")
  private List<String> interfaces = new ArrayList<>();

  @Option(
      names = "--address-from",
      split = ",",
      paramLabel = "PREFIX",
      description = "With interface names: take an address from this prefix, and announce it.")
  private List<String> prefixes = new ArrayList<>();

  /** Empty if neither was given. */
  Optional<ConfigSource> given() {
    return file == null && interfaces.isEmpty() ? Optional.empty() : Optional.of(source());
  }

  ConfigSource source() {
    if (file != null && !interfaces.isEmpty()) {
      throw Refusal.usage("give either --config or interface names; the file can list interfaces");
    }
    if (!interfaces.isEmpty()) {
      return ConfigSource.ofInterfaces(interfaces, prefixes);
    }
    if (!prefixes.isEmpty()) {
      throw Refusal.usage(
          "--address-from goes with interface names; a file has the key address-from");
    }
    if (file == null && Files.notExists(ConfigSource.DEFAULT_FILE)) {
      throw Refusal.usage(
          "there is no " + ConfigSource.DEFAULT_FILE + "; give --config FILE, or interface names");
    }
    return ConfigSource.ofFile(file == null ? ConfigSource.DEFAULT_FILE : file);
  }
}
