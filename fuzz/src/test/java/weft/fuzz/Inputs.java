package weft.fuzz;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import weft.core.net.Bytes;

/**
 * The shape of inputs. The first byte chooses among a target's parsers. Where several pieces
 * follow, a mark divides them, not a length, so that a mutation can grow one and spare the rest.
 */
public final class Inputs {
  private static final byte[] MARK = {'~', '|', '~'};

  private Inputs() {}

  public static byte[] of(int choice, byte[] rest) {
    return ByteBuffer.allocate(1 + rest.length).put((byte) choice).put(rest).array();
  }

  public static byte[] of(int choice, Bytes rest) {
    return of(choice, rest.toArray());
  }

  public static byte[] of(int choice, String rest) {
    return of(choice, rest.getBytes(StandardCharsets.UTF_8));
  }

  public static int choice(byte[] input) {
    return input.length == 0 ? 0 : input[0] & 0xFF;
  }

  public static byte[] rest(byte[] input) {
    return Arrays.copyOfRange(input, Math.min(1, input.length), input.length);
  }

  public static byte[] join(List<byte[]> pieces) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (byte[] piece : pieces) {
      out.writeBytes(piece);
      out.writeBytes(MARK);
    }
    return out.toByteArray();
  }

  public static List<byte[]> split(byte[] joined) {
    List<byte[]> pieces = new ArrayList<>();
    int start = 0;
    for (int at = 0; at + MARK.length <= joined.length; at++) {
      if (at >= start && Arrays.equals(joined, at, at + MARK.length, MARK, 0, MARK.length)) {
        pieces.add(Arrays.copyOfRange(joined, start, at));
        start = at + MARK.length;
      }
    }
    if (start < joined.length) {
      pieces.add(Arrays.copyOfRange(joined, start, joined.length));
    }
    return pieces;
  }

  static Path checkout() {
    return Path.of(System.getProperty("weft.checkout"));
  }

  /** A file of the project. */
  public static byte[] file(String path) {
    try {
      return Files.readAllBytes(checkout().resolve(path));
    } catch (IOException missing) {
      throw new UncheckedIOException(missing);
    }
  }

  /** The Ethernet frames that olsrd sent in the core's capture of one layout. */
  static List<Bytes> olsrdFrames(String layout) {
    byte[] file = file("daemon/core/src/test/resources/olsrd/olsrd-" + layout + ".pcap");
    ByteBuffer pcap = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).position(24);
    List<Bytes> frames = new ArrayList<>();
    while (pcap.hasRemaining()) {
      byte[] frame = new byte[pcap.getInt(pcap.position() + 8)];
      pcap.position(pcap.position() + 16).get(frame);
      frames.add(Bytes.wrap(frame));
    }
    return frames;
  }
}
