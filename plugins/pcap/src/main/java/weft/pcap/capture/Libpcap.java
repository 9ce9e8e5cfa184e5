package weft.pcap.capture;

import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.Pcaps;

/** libpcap, through pcap4j. */
final class Libpcap implements Capture {
  private static final String LIBRARY_PROPERTY = "org.pcap4j.core.pcapLibName";

  /** Debian's name for it, then everybody else's. */
  private static final List<String> LIBRARY_NAMES = List.of("libpcap.so.0.8", "libpcap.so.1");

  private static final int QUIET_MILLIS = 20;

  private final String origin;
  private final PcapHandle handle;
  private final FrameReader reader;

  private Libpcap(String origin, PcapHandle handle) {
    this.origin = origin;
    this.handle = handle;
    reader =
        new FrameReader(NativeLibrary.getInstance(System.getProperty(LIBRARY_PROPERTY)), handle);
  }

  static Capture ofFile(String path) throws IOException {
    load();
    try {
      return new Libpcap(path, Pcaps.openOffline(path));
    } catch (PcapNativeException refused) {
      throw new IOException(
          "cannot read " + path + " (" + refused.getMessage() + "); name a pcap or pcapng file",
          refused);
    }
  }

  static Capture ofInterface(String name, int keptBytes) throws IOException {
    load();
    try {
      PcapHandle handle =
          new PcapHandle.Builder(name).snaplen(keptBytes).timeoutMillis(QUIET_MILLIS).build();
      // A blocking read outlasts both its timeout and an interrupt while no frame comes.
      handle.setBlockingMode(PcapHandle.BlockingMode.NONBLOCKING);
      return new Libpcap(name, handle);
    } catch (PcapNativeException | NotOpenException refused) {
      throw new IOException("cannot capture on " + name + ": " + reason(refused), refused);
    }
  }

  /** The codes are the PCAP_ERROR values of pcap/pcap.h. */
  private static String reason(Exception refused) {
    Integer code = refused instanceof PcapNativeException its ? its.getReturnCode() : null;
    return switch (code == null ? -1 : code) {
      case -5 -> "there is no such interface; see \"ip link\"";
      case -8 -> "permission denied; run as root or with CAP_NET_RAW";
      case -9 -> "it is down; bring it up";
      default -> refused.getMessage() + "; check it with \"ip link\"";
    };
  }

  /** pcap4j would fail in a class initialiser, with no useful word and no second try. */
  static void load() throws IOException {
    String chosen = System.getProperty(LIBRARY_PROPERTY);
    List<String> names = chosen == null ? LIBRARY_NAMES : List.of(chosen);
    String found =
        names.stream()
            .filter(Libpcap::loads)
            .findFirst()
            .orElseThrow(
                () ->
                    new IOException(
                        names.get(0)
                            + " cannot be loaded; install libpcap (Debian 12: libpcap0.8; later: libpcap0.8t64)"));
    System.setProperty(LIBRARY_PROPERTY, found);
  }

  private static boolean loads(String library) {
    try {
      NativeLibrary.getInstance(library);
      return true;
    } catch (UnsatisfiedLinkError missing) {
      return false;
    }
  }

  @Override
  public int linkType() {
    return handle.getDlt().value();
  }

  @Override
  public @Nullable Frame next() throws IOException, InterruptedException {
    int found = reader.advance();
    if (found == FrameReader.QUIET) {
      Thread.sleep(QUIET_MILLIS);
    } else if (found != FrameReader.FRAME && found != FrameReader.END) {
      try {
        throw new IOException(origin + " cannot be read further: " + handle.getError());
      } catch (NotOpenException closed) {
        throw new IOException(origin + " is closed", closed);
      }
    }
    return found == FrameReader.FRAME ? reader.frame() : null;
  }

  @Override
  public long dropped() throws IOException {
    try {
      return handle.getStats().getNumPacketsDropped();
    } catch (PcapNativeException | NotOpenException broken) {
      throw new IOException(origin + ": " + broken.getMessage(), broken);
    }
  }

  @Override
  public void close() {
    handle.close();
  }
}
