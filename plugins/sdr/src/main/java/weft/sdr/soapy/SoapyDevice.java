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
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A receiving channel of a libSoapySDR 0.8 device. */
final class SoapyDevice implements Closeable {
  private static final int RX = 1;
  private static final int TIMEOUT = -1;
  private static final int OVERFLOW = -4;
  private static final int MAX_READ_SAMPLES = 16_384;
  private static final int MAX_FAILED_READS = 20;
  private static final NativeLong FIRST = new NativeLong(0);
  private static final NativeLong READ_TIMEOUT_MICROS = new NativeLong(250_000);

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
  private final Memory buffer = new Memory(8L * MAX_READ_SAMPLES);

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
  double sampleRateHz() throws IOException {
    double rate = api.getSampleRate(device, RX, FIRST);
    if (!(rate >= 1000)) {
      throw failure("set sample-rate", "it runs at " + rate + " Hz");
    }
    return rate;
  }

  void tune(double hertz) throws IOException {
    check(api.setFrequency(device, RX, FIRST, hertz, null), "tune to " + Math.round(hertz) + " Hz");
  }

  void start() throws IOException {
    check(api.activateStream(device, stream, 0, 0, new NativeLong(0)), "start its stream");
  }

  void stop() throws IOException {
    check(api.deactivateStream(device, stream, 0, 0), "stop its stream");
  }

  /** Fills an array with interleaved I and Q values. */
  void read(float[] values) throws IOException {
    int failed = 0;
    for (int at = 0; at < values.length; ) {
      NativeLong wanted = new NativeLong(Math.min(MAX_READ_SAMPLES, (values.length - at) / 2));
      int count =
          api.readStream(
              device,
              stream,
              new Pointer[] {buffer},
              wanted,
              new IntByReference(),
              new LongByReference(),
              READ_TIMEOUT_MICROS);
      if (count > 0) {
        buffer.read(0, values, at, 2 * count);
        at += 2 * count;
        failed = 0;
      } else if ((count != 0 && count != TIMEOUT && count != OVERFLOW)
          || ++failed == MAX_FAILED_READS) {
        throw failure("deliver samples", "stream error " + count);
      }
    }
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
    api.closeStream(device, stream);
    api.unmake(device);
  }
}
