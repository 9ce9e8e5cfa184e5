package weft.sdr;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** Something that a test needs from the machine. */
public final class Prerequisite {
  private Prerequisite() {}

  /** Skips the test without it, or fails the test in CI. */
  public static Path file(Path path, String what) {
    if ("true".equals(System.getenv("CI"))) {
      assertThat(path).as(what).exists();
    }
    Assumptions.assumeTrue(Files.exists(path), "needs " + what);
    return path;
  }
}
