package weft.lab.system;

import java.util.List;
import weft.core.report.Refusal;

/** What a program that has ended left behind. */
public record Output(List<String> command, int exitCode, String stdout, String stderr) {
  public boolean ok() {
    return exitCode == 0;
  }

  /** The standard output of a program that must have succeeded. */
  public String checked() {
    if (!ok()) {
      String said = (stderr.isBlank() ? stdout : stderr).strip().replaceAll("\\s*\n\\s*", "; ");
      throw Refusal.failed(
          "\"" + String.join(" ", command) + "\" failed with exit code " + exitCode + ": " + said);
    }
    return stdout;
  }
}
