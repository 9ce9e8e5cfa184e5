package weft.lab.system;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import weft.core.report.Refusal;

/**
 * Labs for an ordinary user. The process that keeps one starts again as root of a user namespace,
 * with mounts and a network of its own. Its files are in a folder that is the same inside and out.
 */
public final class Rootless {
  /** Set inside: the folder of the user's labs. */
  private static final String FOLDER_VARIABLE = "WEFT_LAB_FOLDER";

  /** {@code ip netns} keeps its names in a fixed place, where only the real root may write. */
  private static final String OWN_NAMES =
      "mount -t tmpfs tmpfs /run/netns 2>/dev/null || mount -t tmpfs tmpfs /run; exec \"$@\"";

  private static final List<String> UNSHARE =
      List.of("unshare", "--map-root-user", "--mount", "--net", "sh", "-ec", OWN_NAMES, "sh");

  private Rootless() {}

  /** Whether this process lacks the privilege for a lab, and so works from outside a namespace. */
  public static boolean outside() {
    return Privilege.lack().isPresent();
  }

  /** The folder of this user's labs; empty for those of the real root. */
  public static Optional<Path> folder() {
    String inherited = System.getenv(FOLDER_VARIABLE);
    if (inherited != null || !outside()) {
      return Optional.ofNullable(inherited).map(Path::of);
    }
    Object user = Disk.get(() -> Files.getAttribute(Path.of("/proc/self"), "unix:uid"));
    Path folder = Path.of("/tmp/weft-lab-" + user);
    var ownersOnly = PosixFilePermissions.fromString("rwx------");
    boolean own =
        Disk.get(
            () -> {
              Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(ownersOnly));
              return Files.getAttribute(folder, "unix:uid", LinkOption.NOFOLLOW_LINKS).equals(user)
                  && Files.getPosixFilePermissions(folder, LinkOption.NOFOLLOW_LINKS)
                      .equals(ownersOnly);
            });
    if (!own) {
      throw Refusal.failed(folder + " is not this user's alone; have it removed, or use sudo");
    }
    return Optional.of(folder);
  }

  /** Runs this process's command line again, in a new user namespace. It does not return. */
  public static void restartInside() {
    if (System.getenv(FOLDER_VARIABLE) != null || Tool.onPath("unshare").isEmpty()) {
      Privilege.require();
    }
    Output trial = Job.run(Stream.concat(UNSHARE.stream(), Stream.of("true")).toList(), Map.of());
    if (!trial.ok()) {
      throw Refusal.failed(
          "a lab needs a user namespace (%s), or CAP_NET_ADMIN and CAP_SYS_ADMIN; run this with sudo, or in a privileged container"
              .formatted(trial.stderr().strip().lines().findFirst().orElse("refused")));
    }
    System.err.println(
        "Running without root, in a user namespace. The lab's timing gets no priority on a busy machine"
            + (hasTun()
                ? "."
                : ", and link delay, 802.11 and mode racarp are missing: /dev/net/tun is closed to this user."));
    List<String> words = new ArrayList<>(UNSHARE);
    words.addAll(
        List.of(
            Disk.read(Path.of("/proc/self/cmdline")).replaceFirst("\0\\z", "").split("\0", -1)));
    exec(words);
  }

  /** Runs a program in this process's place: if this is outside, where the lab's keeper is. */
  public static void execBeside(ProcessHandle keeper, List<String> program) {
    List<String> words = new ArrayList<>();
    if (outside()) {
      words.addAll(List.of("nsenter", "--target", Long.toString(keeper.pid())));
      words.addAll(List.of("--user", "--mount", "--preserve-credentials", "--wd=."));
    }
    words.addAll(program);
    exec(words);
  }

  public static boolean hasTun() {
    return Files.isWritable(Path.of("/dev/net/tun"));
  }

  private static void exec(List<String> words) {
    List<String> command = new ArrayList<>(List.of("env"));
    folder().ifPresent(folder -> command.add(FOLDER_VARIABLE + "=" + folder));
    command.addAll(words);
    LibC.check(LibC.CALL.execvp("env", command.toArray(String[]::new)), "run env");
  }
}
