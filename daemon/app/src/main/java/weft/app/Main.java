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
  static void findNativeLibraries() {
    String arch = System.getProperty("os.arch");
    File folder = new File(System.getProperty("weft.home", "."), "lib/native/" + arch);
    if (System.getProperty("weft.home") != null && folder.isDirectory()) {
      System.setProperty("jna.boot.library.path", folder.getPath());
      System.setProperty("jna.nounpack", "true");
    }
    String triplet =
        switch (arch) {
          case "amd64" -> "x86_64-linux-gnu";
          case "arm" -> "arm-linux-gnueabihf";
          default -> arch + "-linux-gnu";
        };
    // Without a list of folders JNA runs ldconfig to make one, at every start.
    System.getProperties()
        .putIfAbsent(
            "jna.platform.library.path",
            "/usr/local/lib:/usr/lib/"
                + triplet
                + ":/lib/"
                + triplet
                + ":/usr/lib64:/usr/lib:/lib");
  }
}
