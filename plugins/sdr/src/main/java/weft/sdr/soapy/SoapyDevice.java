package weft.sdr.soapy;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.LongByReference;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A receiving channel of a libSoapySDR 0.8 device.
 *
 * <p>Drivers fill a ring of blocks from a thread of their own, and tuning leaves the ring as it is.
 * An RTL-SDR's block holds 55 ms. Its ring slips when a block is left half read or the stream is
 * started again, so the stream runs from first to last, and only whole blocks are read.
 */
final class SoapyDevice implements Closeable {
  private static final int RX = 1;
  private static final int TIMEOUT = -1;
  private static final int OVERFLOW = -4;

  /** Twice the ring of SoapyRTLSDR and of SoapyHackRF. */
  private static final int RING_BLOCKS = 30;

  private static final int MAX_FAILED_READS = 20;
  private static final NativeLong FIRST = new NativeLong(0);
  private static final long READ_TIMEOUT_MICROS = 250_000;

  /** SoapySDR/Device.h, without the prefix. On Linux, size_t is as wide as long. */
  interface Api extends Library {
    String lastError();

    @Nullable Pointer makeStrArgs(String arguments);

    int unmake(Pointer device);

    int setAntenna(Pointer device, int direction, NativeLong channel, String name);

    int setGainMode(Pointer device, int direction, NativeLong channel, byte automatic);

    int setGain(Pointer device, int direction, NativeLong channel, double decibels);

    int setSampleRate(Pointer device, int direction, NativeLong channel, double rate);

    double getSampleRate(Pointer device, int direction, NativeLong channel);

    int setFrequency(
        Pointer device, int direction, NativeLong channel, double hertz, @Nullable Pointer options);

    @Nullable Pointer setupStream(
        Pointer device,
        int direction,
        String format,
        @Nullable Pointer channels,
        NativeLong count,
        @Nullable Pointer options);

    int closeStream(Pointer device, Pointer stream);

    NativeLong getStreamMTU(Pointer device, Pointer stream);

    int activateStream(Pointer device, Pointer stream, int flags, long timeNanos, NativeLong count);

    int deactivateStream(Pointer device, Pointer stream, int flags, long timeNanos);

    int readStream(
        Pointer device,
        Pointer stream,
        Pointer[] buffers,
        NativeLong count,
        IntByReference flags,
        LongByReference timeNanos,
        NativeLong timeoutMicros);
  }

  private final Api api;
  private final Pointer device;
  private final Pointer stream;
  private final int blockSamples;
  private final Memory block;
  private final double rateHz;
  private long lastReadNanos = System.nanoTime();

  SoapyDevice(Receiver receiver) throws IOException {
    api = load(receiver.library());
    Pointer made = api.makeStrArgs(receiver.device());
    if (made == null) {
      throw new IOException(
          "no device \""
              + receiver.device()
              + "\" ("
              + api.lastError()
              + "); install its soapysdr-module package, and see SoapySDRUtil --find");
    }
    device = made;
    check(api.setSampleRate(device, RX, FIRST, receiver.sampleRateHz()), "set sample-rate");
    if (!receiver.antenna().isEmpty()) {
      check(api.setAntenna(device, RX, FIRST, receiver.antenna()), "set antenna");
    }
    // Automatic gain would move the noise floor with every signal.
    check(api.setGainMode(device, RX, FIRST, (byte) 0), "fix its gain");
    check(api.setGain(device, RX, FIRST, receiver.gainDb()), "set gain");
    Pointer opened = api.setupStream(device, RX, "CF32", null, new NativeLong(0), null);
    if (opened == null) {
      throw failure("open a stream", api.lastError());
    }
    stream = opened;
    rateHz = api.getSampleRate(device, RX, FIRST);
    if (!(rateHz >= 1000)) {
      throw failure("set sample-rate", "it runs at " + rateHz + " Hz");
    }
    blockSamples = Math.max(1, api.getStreamMTU(device, stream).intValue());
    block = new Memory(8L * blockSamples);
    check(api.activateStream(device, stream, 0, 0, new NativeLong(0)), "start its stream");
  }

  static void checkLibrary(String library) throws IOException {
    load(library);
  }

  private static Api load(String library) throws IOException {
    FunctionMapper prefixed = (loaded, method) -> "SoapySDRDevice_" + method.getName();
    try {
      return Native.load(library, Api.class, Map.of(Library.OPTION_FUNCTION_MAPPER, prefixed));
    } catch (UnsatisfiedLinkError missing) {
      throw new IOException(
          library + " cannot be loaded; install libSoapySDR (Debian: libsoapysdr0.8)", missing);
    }
  }

  /** The rate that the hardware chose, which may differ from the one asked for. */
  double sampleRateHz() {
    return rateHz;
  }

  /** Fills an array with interleaved I and Q values, all received at a frequency once settled. */
  void receive(double hertz, Duration settle, float[] values) throws IOException {
    check(api.setFrequency(device, RX, FIRST, hertz, null), "tune to " + Math.round(hertz) + " Hz");
    drain();
    // The block that the device is filling was begun at the old frequency.
    long due = blockSamples + (long) (rateHz * settle.toNanos() / 1e9) + values.length / 2;
    for (int failed = 0; due > 0; ) {
      int count = readBlock(READ_TIMEOUT_MICROS);
      if (count > 0) {
        int kept = Math.min(2 * count, values.length);
        System.arraycopy(values, kept, values, 0, values.length - kept);
        block.read(4L * (2 * count - kept), values, values.length - kept, kept);
        due -= count;
        failed = 0;
      } else if (++failed == MAX_FAILED_READS) {
        throw failure("deliver samples", "stream error " + count);
      }
    }
    lastReadNanos = System.nanoTime();
  }

  /**
   * Reads what waits. A device that is faster than this process always has more, so this also ends
   * after a full ring, or after the samples of the pause since the last read, up to a second.
   */
  private void drain() throws IOException {
    double pauseSeconds = Math.min(1, (System.nanoTime() - lastReadNanos) / 1e9);
    double blocks = Math.max(RING_BLOCKS, rateHz * pauseSeconds / blockSamples);
    while (blocks > 0 && readBlock(0) != TIMEOUT) {
      blocks--;
    }
  }

  /** The number of samples, {@link #TIMEOUT} or {@link #OVERFLOW}. */
  private int readBlock(long timeoutMicros) throws IOException {
    int count =
        api.readStream(
            device,
            stream,
            new Pointer[] {block},
            new NativeLong(blockSamples),
            new IntByReference(),
            new LongByReference(),
            new NativeLong(timeoutMicros));
    if (count < 0 && count != TIMEOUT && count != OVERFLOW) {
      throw failure("deliver samples", "stream error " + count);
    }
    return count;
  }

  private void check(int status, String action) throws IOException {
    if (status != 0) {
      throw failure(action, api.lastError());
    }
  }

  private static IOException failure(String action, String cause) {
    return new IOException(
        "the device cannot " + action + " (" + cause + "); see SoapySDRUtil --probe");
  }

  @Override
  public void close() {
    api.deactivateStream(device, stream, 0, 0);
    api.closeStream(device, stream);
    api.unmake(device);
  }
}
