package weft.core.spectrum;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.net.Channel;
import weft.core.net.LinkType;
import weft.core.settings.Settings;

/** A kind of radio or spectrum sensor, found by {@link java.util.ServiceLoader}. */
public interface SourcePlugin {
  /** Its name, and the key of its section in its {@code reference.conf}. */
  String name();

  /**
   * Checks its section and describes the sensors that it asks for, none if it is unused. This
   * touches no device and loads no native library.
   */
  List<Source> configure(Settings section);

  /** One sensor. */
  interface Source {
    /** What readings and warnings call it. */
    String name();

    /**
     * Reads until interrupted, on a thread of its own. After an exception, whose message names the
     * cause and the cure, the daemon warns and calls this again with a growing pause. A return
     * means that there is nothing more to read.
     */
    void run(Sink sink) throws IOException, InterruptedException;

    /** For {@code weft doctor}: throws if a library or program is missing. It opens no device. */
    default void checkInstalled() throws IOException {}
  }

  /** The daemon as a source sees it. Any thread may call it. */
  interface Sink {
    /** The mesh interfaces at this moment. */
    List<Tuning> radios();

    /** Hands a reading to the router. */
    void report(RadioReport report);

    /** Adds one to a counter with a fixed name, such as "sdr.rows.skipped". */
    void count(String counter);

    /** Logs a line, unless the same one was logged lately. */
    void warn(String causeAndCure);
  }

  /** A mesh interface, with the channel that it is configured for or known to be on. */
  record Tuning(String interfaceName, int index, LinkType type, @Nullable Channel channel) {}
}
