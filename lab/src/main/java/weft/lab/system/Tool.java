package weft.lab.system;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.core.report.Refusal;

/** A program that the lab calls. */
public enum Tool {
  IP("iproute2"),
  TC("iproute2"),
  NFT("nftables"),
  PING("iputils-ping"),
  IPERF3("iperf3"),
  TCPDUMP("tcpdump"),
  TSHARK("tshark"),
  BABELD("babeld"),
  BIRD("bird2"),
  /** Debian has no package of it; the variable OLSRD may name the binary. */
  OLSRD(null);

  /** What every lab needs. */
  public static final List<Tool> BASICS = List.of(IP, TC, NFT);

  private final @Nullable String debianPackage;

  Tool(@Nullable String debianPackage) {
    this.debianPackage = debianPackage;
  }

  public Optional<String> debianPackage() {
    return Optional.ofNullable(debianPackage);
  }

  public Optional<Path> find() {
    String named = this == OLSRD ? System.getenv("OLSRD") : null;
    return named == null || named.isEmpty()
        ? onPath(program())
        : Optional.of(Path.of(named).toAbsolutePath()).filter(Tool::runnable);
  }

  public Path require() {
    return find().orElseThrow(() -> Refusal.failed(absence()));
  }

  /** The cause and the cure, for when it is not found. */
  public String absence() {
    return debianPackage == null
        ? program() + " is missing; put it on the PATH, or its path in OLSRD"
        : program() + " is missing; install the package " + debianPackage;
  }

  private String program() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The PATH with the administrator's folders, which a plain {@code su} leaves out. */
  public static String searchPath() {
    return Objects.requireNonNullElse(System.getenv("PATH"), "/usr/bin:/bin") + ":/usr/sbin:/sbin";
  }

  public static Optional<Path> onPath(String program) {
    return Arrays.stream(searchPath().split(":"))
        .map(folder -> Path.of(folder).resolve(program).toAbsolutePath())
        .filter(Tool::runnable)
        .findFirst();
  }

  private static boolean runnable(Path file) {
    return Files.isRegularFile(file) && Files.isExecutable(file);
  }
}
