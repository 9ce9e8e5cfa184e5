package weft.linux.netlink;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import weft.linux.Namespace;

class NetlinkTest {
  @Test
  void attributesArePaddedToFourBytesAndTheirLengthsAreNot() {
    Request request = new Request(0x18, Request.CREATE);
    request.nested(2, () -> request.string(3, "lo").be32(4, 1));
    ByteBuffer sent = ByteBuffer.allocate(36).order(ByteOrder.nativeOrder());
    request.copyTo(sent, 9, 4);
    assertThat(HexFormat.of().formatHex(sent.array()))
        .isEqualTo("24000000180005040900000000000000" + "14000280070003006c6f00000800040000000001");
  }

  @Property(seed = "4")
  void arbitraryBytesAreNeverReadPastTheirEnd(@ForAll byte[] bytes) {
    for (int i = 1; i < bytes.length; i += 2) {
      bytes[i] = 0;
      bytes[i - 1] &= 15;
    }
    Attributes all =
        new Attributes(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN), 0, bytes.length);
    for (int type = 0; type < 16; type++) {
      int length = all.bytes(type).length;
      assertThat(length).isLessThanOrEqualTo(Math.max(0, bytes.length - 4));
      assertThat(all.nested(type).elements().size()).isLessThanOrEqualTo(length / 4);
      assertThat(all.has(type) || all.u64(type, 7) == 7).isTrue();
    }
  }

  @Test
  void genericFamiliesAreFoundByName() {
    try (Namespace net = new Namespace();
        NetlinkSocket socket = net.call(() -> NetlinkSocket.open(NetlinkSocket.GENERIC))) {
      GenericFamily controller = GenericFamily.find(socket, "nlctrl").orElseThrow();
      assertThat(controller.id()).isEqualTo(0x10);
      assertThat(controller.groups()).containsKey("notify");
      assertThat(GenericFamily.find(socket, "no-such-family")).isEmpty();
    }
  }
}
