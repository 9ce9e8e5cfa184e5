package weft.it.ship;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import weft.it.support.Needs;
import weft.lab.system.Job;

/** The tarball and this machine's package, made from the build under test. */
record Dist(String version, Path tarball, Path deb) {
  /** Downloads and builds get this long, since a new machine starts with nothing. */
  static final Duration SLOW = Duration.ofMinutes(15);

  static Dist make(String version, Path folder) {
    Needs.program("dpkg-deb", "dpkg");
    String architecture = Job.run("dpkg", "--print-architecture").checked().strip();
    String script = Needs.checkout().resolve("packaging/make-dist").toString();
    Job.run(List.of(script, version, folder.toString(), architecture), Map.of(), SLOW).checked();
    return new Dist(
        version,
        folder.resolve("weft-" + version + ".tar.gz"),
        folder.resolve("weft_" + version + "_" + architecture + ".deb"));
  }

  /** The cached folder with a clean Debian system, as {@code root.tar} and {@code root/}. */
  static Path debian() {
    Needs.lab();
    Needs.program("mmdebstrap", "mmdebstrap");
    return Path.of(Job.run(List.of(script("debian-root")), Map.of(), SLOW).checked().strip());
  }

  /** Starts a script that gets SIGTERM when the calling thread ends, however it does. */
  static Job startScript(Path log, String name, Path... arguments) {
    List<String> command = new ArrayList<>(List.of("setpriv", "--pdeathsig", "TERM", script(name)));
    Stream.of(arguments).map(Path::toString).forEach(command::add);
    return new Job(command, Map.of(), log, log);
  }

  private static String script(String name) {
    return Needs.checkout().resolve("integration-tests/src/test/sh").resolve(name).toString();
  }
}
