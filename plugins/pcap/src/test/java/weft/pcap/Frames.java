package weft.pcap;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Frames and capture files, written out in hexadecimal. */
final class Frames {
  private Frames() {}

  static byte[] hex(String text) {
    return HexFormat.of().parseHex(text.replace(" ", ""));
  }

  /** A radiotap header with these bitmaps and fields. */
  static String radiotap(String content) {
    return "0000 %02x00 %s".formatted(4 + hex(content).length, content);
  }

  static byte[] pcap(int linkType, byte[] frame) {
    ByteBuffer file = ByteBuffer.allocate(40 + frame.length).put(hex("a1b2c3d4 00020004"));
    file.putLong(0).putInt(65_535).putInt(linkType);
    return file.putInt(1)
        .putInt(500_000)
        .putInt(frame.length)
        .putInt(frame.length)
        .put(frame)
        .array();
  }

  static byte[] pcapng(int linkType, byte[] frame) {
    int block = 32 + (frame.length + 3 & ~3);
    ByteBuffer file = ByteBuffer.allocate(48 + block);
    file.put(hex("0a0d0d0a 0000001c 1a2b3c4d 00010000 ffffffffffffffff 0000001c"));
    file.put(hex("00000001 00000014 %04x0000 0000ffff 00000014".formatted(linkType)));
    file.putInt(6).putInt(block).putInt(0).putLong(1_500_000);
    file.putInt(frame.length).putInt(frame.length).put(frame);
    return file.putInt(44 + block, block).array();
  }
}
