package weft.app;

import java.io.File;
import weft.app.cli.Cli;

/** Starts {@code weft}. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    findNativeLibraries();
    System.exit(Cli.execute(arguments));
  }

  /**
   * Points JNA at the installed copy of its native part, so that nothing is unpacked into a
   * temporary folder that may be read-only or noexec. The JVM's own architecture decides: a 32-bit
   * system may run on a 64-bit kernel.
   */
  public static void findNativeLibraries() {
    File folder =
        new File(
            System.getProperty("weft.home", "."), "lib/native/" + System.getProperty("os.arch"));
    if (System.getProperty("weft.home") != null && folder.isDirectory()) {
      System.setProperty("jna.boot.library.path", folder.getPath());
      System.setProperty("jna.nounpack", "true");
    }
  }
}
