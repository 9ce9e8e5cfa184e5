package weft.linux.service;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import weft.core.report.Printable;
import weft.linux.libc.Libc;

/**
 * Tells systemd how the service is doing, as sd_notify(3) does. Any thread may call, no call
 * blocks, and outside a service none does anything.
 */
public final class ServiceManager {
  private static final int PATH_BYTES = 108;
  private static final int MESSAGE_BYTES = 1024;

  private final Map<String, String> environment;
  private final ByteBuffer address = Libc.buffer(2 + PATH_BYTES);
  private final ByteBuffer message = Libc.buffer(MESSAGE_BYTES);
  private final int addressLength;

  /** Takes NOTIFY_SOCKET, WATCHDOG_USEC and WATCHDOG_PID from {@code System.getenv()}. */
  public ServiceManager(Map<String, String> environment) {
    this.environment = environment;
    byte[] path = environment.getOrDefault("NOTIFY_SOCKET", "").getBytes(StandardCharsets.UTF_8);
    boolean usable = path.length > 1 && path.length <= PATH_BYTES;
    addressLength = usable ? 2 + path.length : 0;
    if (usable) {
      path[0] = path[0] == '@' ? 0 : path[0];
      address.putShort(0, (short) Libc.AF_UNIX).put(2, path);
    }
  }

  /** Start-up, or a reload, is done. */
  public void ready() {
    send("READY=1");
  }

  public void reloading() {
    // On Linux, System.nanoTime is CLOCK_MONOTONIC.
    send("RELOADING=1\nMONOTONIC_USEC=" + System.nanoTime() / 1000);
  }

  public void stopping() {
    send("STOPPING=1");
  }

  /** The line that {@code systemctl status} shows. */
  public void status(String text) {
    send("STATUS=" + Printable.of(text));
  }

  public void feedWatchdog() {
    send("WATCHDOG=1");
  }

  /** How often to feed the watchdog, which is a third of its timeout; empty if there is none. */
  public Optional<Duration> watchdogInterval() {
    String micros = environment.getOrDefault("WATCHDOG_USEC", "");
    String pid = environment.get("WATCHDOG_PID");
    return micros.matches("[1-9][0-9]{0,14}")
            && (pid == null || pid.equals(Long.toString(ProcessHandle.current().pid())))
        ? Optional.of(Duration.ofNanos(Long.parseLong(micros) * 1000 / 3))
        : Optional.empty();
  }

  private synchronized void send(String text) {
    if (addressLength == 0) {
      return;
    }
    // The encoder stops at a whole character: systemd drops a status that is not valid UTF-8.
    StandardCharsets.UTF_8.newEncoder().encode(CharBuffer.wrap(text), message.clear(), true);
    int length = message.position();
    int fd = Libc.socket(Libc.AF_UNIX, Libc.SOCK_DGRAM | Libc.O_CLOEXEC | Libc.O_NONBLOCK, 0);
    if (fd >= 0) {
      Libc.sendto(fd, message.rewind(), length, 0, address, addressLength);
      Libc.close(fd);
    }
  }
}
