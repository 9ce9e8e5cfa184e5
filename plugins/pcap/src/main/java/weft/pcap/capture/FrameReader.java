package weft.pcap.capture;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.lang.reflect.Field;
import java.time.Instant;
import org.pcap4j.core.PcapHandle;
import weft.core.net.Bytes;

/**
 * Calls {@code pcap_next_ex} on a handle of pcap4j's.
 *
 * <p>A frame's header starts with a {@code timeval}, which pcap4j takes for two C longs. On 32-bit
 * systems with 64-bit time, such as Debian 13's armhf, it is twice that, and pcap4j crashes.
 */
final class FrameReader {
  static final int FRAME = 1;
  static final int QUIET = 0;
  static final int END = -2;

  private static final short BPF_LOAD_LENGTH = 0x80;
  private static final short BPF_RETURN_IT = 0x16;

  private final Function next;
  private final Pointer handle;
  private final int timeBytes;
  private final PointerByReference header = new PointerByReference();
  private final PointerByReference data = new PointerByReference();

  FrameReader(NativeLibrary library, PcapHandle opened) {
    next = library.getFunction("pcap_next_ex");
    timeBytes = timevalBytes(library);
    try {
      Field field = PcapHandle.class.getDeclaredField("handle");
      field.setAccessible(true);
      handle = (Pointer) field.get(opened);
    } catch (ReflectiveOperationException otherRelease) {
      throw new LinkageError("this release of pcap4j hides its handle elsewhere", otherRelease);
    }
  }

  /**
   * Asks the library itself, with a filter that returns a frame's length, and a header that holds
   * the size of each possible {@code timeval} where the length would then be.
   */
  private static int timevalBytes(NativeLibrary library) {
    try (Memory code = new Memory(16);
        Memory program = new Memory(2L * Native.POINTER_SIZE);
        Memory probe = new Memory(24)) {
      code.clear();
      code.setShort(0, BPF_LOAD_LENGTH);
      code.setShort(8, BPF_RETURN_IT);
      program.setInt(0, 2);
      program.setPointer(Native.POINTER_SIZE, code);
      probe.write(0, new int[] {0, 0, 0, 8, 0, 16}, 0, 6);
      return library
          .getFunction("pcap_offline_filter")
          .invokeInt(new Object[] {program, probe, probe});
    }
  }

  /** {@link #FRAME}, {@link #QUIET}, {@link #END}, or else a failure. */
  int advance() {
    return next.invokeInt(new Object[] {handle, header, data});
  }

  /** The frame that {@link #advance} has found. */
  Capture.Frame frame() {
    Pointer fields = header.getValue();
    long seconds = timeBytes == 8 ? Integer.toUnsignedLong(fields.getInt(0)) : fields.getLong(0);
    long micros = timeBytes == 8 ? fields.getInt(4) : fields.getLong(8);
    Bytes bytes = Bytes.wrap(data.getValue().getByteArray(0, fields.getInt(timeBytes)));
    int length = Math.max(bytes.length(), fields.getInt(timeBytes + 4));
    return new Capture.Frame(
        Instant.ofEpochMilli(seconds * 1000).plusNanos(micros * 1000), bytes, length);
  }
}
