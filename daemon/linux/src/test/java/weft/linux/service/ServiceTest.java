package weft.linux.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.linux.Namespace;
import weft.linux.libc.Libc;

class ServiceTest {
  @Test
  void aMissingCapabilityIsNamedWithTheCure() {
    assertThat(Privileges.missing(0x1400, 1024)).isEmpty();
    assertThat(Privileges.missing(0x1000, 0)).isEmpty();
    assertThat(Privileges.missing(0x1000, 1024).orElseThrow())
        .contains("CAP_NET_BIND_SERVICE", "sudo")
        .doesNotContain("CAP_NET_ADMIN");
    assertThat(Privileges.missing(0x400, 1024).orElseThrow()).contains("CAP_NET_ADMIN");
  }

  @Test
  void notificationsReachTheSocketOneToADatagram(@TempDir Path folder) {
    String path = folder.resolve("notify").toString();
    int fd = Libc.socket(Libc.AF_UNIX, Libc.SOCK_DGRAM | Libc.O_NONBLOCK, 0);
    ByteBuffer address = Libc.buffer(110).putShort(0, (short) Libc.AF_UNIX);
    Libc.check(Libc.bind(fd, address.put(2, path.getBytes(StandardCharsets.UTF_8)), 110), "bind");

    ServiceManager systemd = new ServiceManager(Map.of("NOTIFY_SOCKET", path));
    systemd.ready();
    systemd.status("3 neighbours\nREADY=1");
    systemd.feedWatchdog();
    systemd.stopping();
    systemd.reloading();

    List<String> heard = new ArrayList<>();
    ByteBuffer in = Libc.buffer(100);
    for (int length; (length = Libc.recv(fd, in, 100, 0)) > 0; ) {
      heard.add(StandardCharsets.UTF_8.decode(in.slice(0, length)).toString());
    }
    Libc.close(fd);
    assertThat(heard)
        .startsWith("READY=1", "STATUS=3 neighbours\\x{a}READY=1", "WATCHDOG=1", "STOPPING=1");
    assertThat(heard.get(4)).matches("RELOADING=1\nMONOTONIC_USEC=[0-9]+");
  }

  @Test
  void theWatchdogIsOnlyForTheProcessThatItNames() {
    assertThat(new ServiceManager(Map.of("WATCHDOG_USEC", "3000000")).watchdogInterval())
        .contains(Duration.ofSeconds(1));
    Map<String, String> another = Map.of("WATCHDOG_USEC", "3000000", "WATCHDOG_PID", "0");
    assertThat(new ServiceManager(another).watchdogInterval()).isEmpty();
    assertThat(new ServiceManager(Map.of()).watchdogInterval()).isEmpty();
  }

  @Test
  void aDatagramIsStampedWhenItArrivesAndNotWhenItIsRead() {
    try (Namespace net = new Namespace()) {
      int fd = net.call(() -> Libc.socket(Libc.AF_INET, Libc.SOCK_DGRAM | Libc.O_NONBLOCK, 0));
      ByteBuffer self = Libc.buffer(16).putShort(0, (short) Libc.AF_INET);
      Libc.check(Libc.bind(fd, self.put(2, new byte[] {0, 9, 127, 0, 0, 1}), 16), "bind");
      ReceiveClock clock = new ReceiveClock();
      clock.enable(fd);
      assertThat(clock.stampNanos(fd)).isEqualTo(-1);
      ByteBuffer data = Libc.buffer(1);
      // The kernel turns stamping on a moment after the request.
      Namespace.eventually(
          () -> {
            long before = System.nanoTime();
            Libc.sendto(fd, data, 1, 0, self, 16);
            long after = System.nanoTime();
            net.sh("true");
            assertThat(Libc.recv(fd, data, 1, 0)).isOne();
            assertThat(clock.arrivalNanoTime(fd)).isBetween(before, after);
          });
      Libc.close(fd);
    }
  }
}
