package weft.lab.mesh;

import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import weft.core.report.Refusal;
import weft.lab.system.Disk;
import weft.lab.system.Namespace;
import weft.lab.system.ProcessFacts;
import weft.lab.system.Rootless;
import weft.lab.system.Script;
import weft.lab.system.Wait;

/**
 * What a lab of some name has on this machine: a folder, which for root is /run/weft-lab/NAME, and
 * the namespaces weft.NAME for the air and weft.NAME.NODE. A file in the folder names the process
 * that owns them, so that what a killed one left can be told from a lab in use.
 */
public record Site(String name) {
  private static final String NAME = "[A-Za-z0-9][\\w-]{0,19}";

  public Site {
    if (!name.matches(NAME)) {
      throw Refusal.usage(
          "\"" + name + "\" cannot name a lab; use up to 20 ASCII letters, digits, _ and -");
    }
  }

  /** Returns once this process may build labs, for which an ordinary user's starts again. */
  public static void gainPrivilege() {
    if (Rootless.outside()) {
      // What a killed lab left in its own user namespace cannot be seen from the next one.
      sweep();
      Rootless.restartInside();
    }
  }

  private static Path root() {
    return Rootless.folder().orElse(Path.of("/run/weft-lab"));
  }

  /** Those that exist, in use or abandoned. */
  public static List<Site> all() {
    return Disk.list(root()).stream()
        .map(folder -> folder.getFileName().toString())
        .filter(name -> name.matches(NAME))
        .map(Site::new)
        .toList();
  }

  public Path folder() {
    return root().resolve(name);
  }

  public Path folder(String machine) {
    return folder().resolve("nodes").resolve(machine);
  }

  public Path logFile(String node) {
    return folder(node).resolve("log");
  }

  public Namespace air() {
    return new Namespace("weft." + name);
  }

  public Namespace namespace(String machine) {
    return new Namespace(air().name() + "." + machine);
  }

  /** The names of its nodes and hosts. */
  public List<String> machines() {
    String prefix = namespace("").name();
    return namespaces()
        .filter(namespace -> namespace.startsWith(prefix))
        .map(namespace -> namespace.substring(prefix.length()))
        .toList();
  }

  /** The process that keeps this lab, if it still lives. */
  public Optional<ProcessHandle> owner() {
    String[] words = Disk.read(folder().resolve("owner")).split(" ", 2);
    if (words.length < 2 || !words[0].matches("[0-9]{1,10}")) {
      return Optional.empty();
    }
    long pid = Long.parseLong(words[0]);
    return new ProcessFacts(pid)
        .birth()
        .filter(words[1]::equals)
        .flatMap(b -> ProcessHandle.of(pid));
  }

  /** Takes the name for this process, after clearing away what killed labs left. */
  void claim() {
    exclusively(
        () -> {
          sweepLocked();
          if (Files.exists(folder())) {
            throw Refusal.failed(
                "the lab \"%s\" is already up; end it with 'weft lab down --name %s', or choose another --name"
                    .formatted(name, name));
          }
          // The folder holds keys and control sockets.
          Disk.get(
              () ->
                  Files.createDirectory(
                      folder(),
                      PosixFilePermissions.asFileAttribute(
                          PosixFilePermissions.fromString("rwx------"))));
          long pid = ProcessHandle.current().pid();
          return Disk.write(
              folder().resolve("owner"), pid + " " + new ProcessFacts(pid).birth().orElseThrow());
        });
  }

  /** Removes the labs whose owners are dead, and returns them. */
  public static List<Site> sweep() {
    return exclusively(Site::sweepLocked);
  }

  private static List<Site> sweepLocked() {
    List<Site> abandoned = all().stream().filter(site -> site.owner().isEmpty()).toList();
    abandoned.forEach(Site::remove);
    return abandoned;
  }

  /** Ends the processes in its namespaces, and removes those and the folder. */
  void remove() {
    List<String> names = namespaces().toList();
    Wait.until("the lab's processes to end", Duration.ofSeconds(30), () -> !killAllIn(names));
    new Script().netns(names.stream().map(ns -> "netns del " + ns).toList()).run();
    Disk.remove(folder().resolve("nodes"));
    Disk.remove(folder());
  }

  /** Returns whether there was any. */
  private boolean killAllIn(List<String> namespaces) {
    List<Object> keys =
        namespaces.stream()
            .flatMap(name -> ProcessFacts.fileKey(Namespace.FOLDER.resolve(name)).stream())
            .toList();
    boolean outside = Rootless.outside();
    List<ProcessHandle> inside =
        ProcessHandle.allProcesses()
            .filter(process -> !process.equals(ProcessHandle.current()))
            .filter(
                p ->
                    new ProcessFacts(p.pid()).network().filter(keys::contains).isPresent()
                        || (outside && orphaned(new ProcessFacts(p.pid()))))
            .toList();
    inside.forEach(ProcessHandle::destroyForcibly);
    return !inside.isEmpty();
  }

  /** The names of a user's namespaces go with their keeper, but its programs name their socket. */
  private boolean orphaned(ProcessFacts process) {
    return process.environment().anyMatch(line -> line.startsWith("WEFT_SOCKET=" + folder() + "/"))
        && !process.network().equals(new ProcessFacts(ProcessHandle.current().pid()).network());
  }

  private Stream<String> namespaces() {
    Optional<Path> seen =
        Rootless.outside()
            ? owner().map(keeper -> Path.of("/proc/" + keeper.pid() + "/root" + Namespace.FOLDER))
            : Optional.of(Namespace.FOLDER);
    return seen.stream()
        .flatMap(folder -> Disk.list(folder).stream())
        .map(file -> file.getFileName().toString())
        .filter(found -> found.equals(air().name()) || found.startsWith(namespace("").name()));
  }

  /** A file lock holds between processes, and the monitor between this one's threads. */
  private static synchronized <T> T exclusively(Disk.Access<T> work) {
    return Disk.get(
        () -> {
          Path lock = Files.createDirectories(root()).resolve(".lock");
          try (FileChannel channel =
              FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            channel.lock();
            return work.get();
          }
        });
  }
}
