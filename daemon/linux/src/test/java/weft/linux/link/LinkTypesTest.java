package weft.linux.link;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.net.LinkType.TUNNEL;
import static weft.core.net.LinkType.WIRED;
import static weft.core.net.LinkType.WIRELESS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkTypesTest {
  private static Link link(
      int index, String name, int hardware, String kind, int lower, int master) {
    return new Link(index, name, true, true, 1500, hardware, kind, lower, master, 0);
  }

  @Test
  void aTypeComesFromTheDeviceOrFromWhatItIsBuiltOn(@TempDir Path devices) throws IOException {
    Files.createDirectories(devices.resolve("wlan0/phy80211"));
    List<Link> all =
        List.of(
            link(2, "wlan0", 1, "", 0, 6),
            link(3, "wlan0.5", 1, "vlan", 2, 0),
            link(4, "eth0", 1, "", 0, 0),
            link(5, "eth0.5", 1, "vlan", 4, 0),
            link(6, "br0", 1, "bridge", 0, 0),
            link(7, "wg0", 0xFFFE, "wireguard", 0, 0),
            link(8, "vx0", 1, "vxlan", 2, 0));
    assertThat(all.stream().map(link -> new LinkTypes(devices).of(link, all)))
        .containsExactly(WIRELESS, WIRELESS, WIRED, WIRED, WIRELESS, TUNNEL, TUNNEL);
  }
}
