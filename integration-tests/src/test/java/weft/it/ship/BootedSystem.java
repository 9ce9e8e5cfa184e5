package weft.it.ship;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weft.it.support.Needs;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.system.Output;
import weft.lab.system.Wait;

/** A clean Debian system under its own systemd, which forgets everything when it is closed. */
final class BootedSystem implements AutoCloseable {
  private final Job machine;
  private final long init;

  /** The folder is seen inside as /mnt. */
  BootedSystem(Path folder) {
    Needs.program("systemd-nspawn", "systemd-container");
    Path root = Dist.debian().resolve("root");
    machine = Dist.startScript(folder.resolve("console"), "boot-root", root, folder);
    Wait.until("systemd to start", () -> !machine.running() || findInit().isPresent());
    init = findInit().orElseThrow(() -> new AssertionError(machine.output()));
    Wait.until("systemd to boot", () -> run("systemctl is-active multi-user.target").ok());
    sh("systemctl stop '*.timer'");
    // The mode that udev gives it on a real machine.
    sh("rm /dev/net/tun; mknod -m 666 /dev/net/tun c 10 200");
  }

  private Optional<Long> findInit() {
    return ProcessHandle.of(machine.pid()).stream()
        .flatMap(ProcessHandle::descendants)
        .map(ProcessHandle::pid)
        .filter(pid -> Disk.read(Path.of("/proc/" + pid + "/comm")).equals("systemd\n"))
        .findFirst();
  }

  long pid() {
    return init;
  }

  /** Runs a shell command line inside, as root. */
  Output run(String commandLine) {
    String enter = "nsenter --all --root --wd --target " + init;
    String shell = "env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin LANG=C.UTF-8 sh -ec \"$0\"";
    return Job.run(
        List.of("sh", "-c", "exec " + enter + " " + shell, commandLine),
        Map.of(),
        Duration.ofMinutes(4));
  }

  String sh(String commandLine) {
    return run(commandLine).checked().strip();
  }

  /** A property of weft.service. */
  String service(String property) {
    return sh("systemctl show weft --value --property " + property);
  }

  String journal() {
    return run("journalctl --no-pager --output short-precise --unit 'weft*'").stdout();
  }

  @Override
  public void close() {
    machine.stop();
  }
}
