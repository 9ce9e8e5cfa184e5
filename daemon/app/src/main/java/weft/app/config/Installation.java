package weft.app.config;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;

/** Facts about this copy of Weft. */
public final class Installation {
  private Installation() {}

  /** The release, as the jar's manifest has it. */
  public static String version() {
    return Objects.requireNonNullElse(
        Installation.class.getPackage().getImplementationVersion(), "unreleased");
  }

  /** The script that started this process, which by now may start a newer release. */
  public static Optional<Path> launcher() {
    return Optional.ofNullable(System.getProperty("weft.home"))
        .map(home -> Path.of(home, "bin/weft"));
  }
}
