package weft.pcap.capture;

import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import weft.core.net.Bytes;

/** A supply of frames. */
public interface Capture extends Closeable {
  /**
   * One captured frame.
   *
   * @param length its length before the capture cut it short
   */
  record Frame(Instant time, Bytes bytes, int length) {}

  /** Reads a pcap or pcapng file; "-" is the standard input. */
  static Capture ofFile(String path) throws IOException {
    return Libpcap.ofFile(path);
  }

  /** Listens on an interface, keeping so many bytes of each frame. */
  static Capture ofInterface(String name, int keptBytes) throws IOException {
    return Libpcap.ofInterface(name, keptBytes);
  }

  /** Throws if libpcap is missing. */
  static void checkLibrary() throws IOException {
    Libpcap.load();
  }

  /** libpcap's DLT number of the link layer. */
  int linkType();

  /**
   * The next frame; null at the end of a file, or when an interface has been quiet for a moment.
   */
  @Nullable Frame next() throws IOException, InterruptedException;

  /** How many frames of an interface the kernel has dropped so far for want of room. */
  long dropped() throws IOException;

  @Override
  void close();
}
