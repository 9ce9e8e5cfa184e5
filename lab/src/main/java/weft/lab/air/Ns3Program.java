package weft.lab.air;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import weft.core.report.Refusal;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.system.Output;
import weft.lab.system.Rootless;
import weft.lab.system.Tool;

/** The program air80211.cc, compiled against this machine's ns-3 when it is first needed. */
public final class Ns3Program {
  private static final Path CACHE =
      Rootless.folder().map(own -> own.resolve(".cache")).orElse(Path.of("/var/cache/weft-lab"));
  private static final String SOURCE = "air80211.cc";
  private static final List<String> MODULES =
      List.of("core", "network", "mobility", "propagation", "wifi");

  private Ns3Program() {}

  /** The cause and the cure, if it cannot be compiled here. */
  public static Optional<String> absence() {
    return library().isPresent()
        ? Optional.empty()
        : Optional.of("802.11 links need ns-3 and g++; install the packages libns3-dev and g++");
  }

  private static Optional<Path> library() {
    return Tool.onPath("g++")
        .map(compiler -> Job.run(compiler.toString(), "-print-file-name=libns3-wifi.so"))
        .map(answer -> Path.of(answer.stdout().strip()))
        .filter(file -> file.isAbsolute() && Files.exists(file));
  }

  public static Path require() {
    return require("air80211", source(), MODULES);
  }

  /**
   * Any program for ns-3. The binary's name follows the source and the library, so that a change of
   * either is seen.
   */
  public static synchronized Path require(String name, String source, List<String> modules) {
    Path library = library().orElseThrow(() -> Refusal.failed(absence().orElse("")));
    String identity = source + Disk.get(library::toRealPath);
    Path binary =
        CACHE.resolve(
            name + "-" + UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8)));
    if (!Files.isExecutable(binary)) {
      System.err.println("Compiling " + name + " for ns-3 into " + CACHE + "; this is done once.");
      compile(name, source, modules, binary);
    }
    return binary;
  }

  private static String source() {
    return Disk.get(
        () -> {
          try (InputStream in =
              Objects.requireNonNull(Ns3Program.class.getResourceAsStream(SOURCE))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
          }
        });
  }

  private static void compile(String name, String source, List<String> modules, Path binary) {
    Path work = Disk.get(() -> Files.createTempDirectory(Files.createDirectories(CACHE), "build"));
    Path made = work.resolve(name);
    Path file = work.resolve(name + ".cc");
    // These run in reverse order, and also after Ctrl-C.
    List.of(work, made, file).forEach(path -> path.toFile().deleteOnExit());
    List<String> command =
        new ArrayList<>(List.of("g++", "-O2", "-std=c++17", "-fno-access-control", "-pthread"));
    command.addAll(List.of(Disk.write(file, source).toString(), "-o", "" + made));
    modules.forEach(module -> command.add("-lns3-" + module));
    Output output = Job.run(command, Map.of(), Duration.ofMinutes(15));
    if (!output.ok()) {
      throw Refusal.failed(
          "cannot compile "
              + name
              + ", which is written for libns3-dev 3.37: "
              + output
                  .stderr()
                  .lines()
                  .filter(line -> line.contains("error"))
                  .findFirst()
                  .orElse(""));
    }
    Disk.get(() -> Files.move(made, binary, StandardCopyOption.ATOMIC_MOVE));
    Disk.remove(work);
  }
}
