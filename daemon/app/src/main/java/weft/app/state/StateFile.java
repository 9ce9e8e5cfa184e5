package weft.app.state;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import weft.app.config.UserFiles;
import weft.app.log.Journal;

/** Named texts that outlive the process. The file is replaced whole, and only when they change. */
final class StateFile {
  private static final int MAX_BYTES = 16 << 20;

  private final Journal journal;
  private final String name;
  private Path file;
  private Map<String, String> stored = Map.of();
  private boolean damaged;
  private volatile Map<String, String> wanted;

  /** Reads the file, and changes nothing. */
  public StateFile(Path directory, String name, Journal journal) {
    this.journal = journal;
    this.name = name;
    file = directory.resolve(name);
    try {
      stored = Files.exists(file) ? Map.copyOf(StateFormat.decode(read(file))) : Map.of();
    } catch (IOException unusable) {
      damaged = true;
      journal.warn(
          "state",
          "cannot use " + file + ": " + UserFiles.reason(unusable) + "; starting without it");
    }
    wanted = stored;
  }

  /** What was last set, or else what the file held. */
  public Map<String, String> entries() {
    return wanted;
  }

  /** Takes new entries for the next {@link #write}, and does not block. */
  public void set(Map<String, String> entries) {
    wanted = Map.copyOf(entries);
  }

  /** Makes the disk hold the entries, if it does not yet. A failure is left for the next call. */
  public synchronized void write() {
    Map<String, String> entries = wanted;
    if (entries.equals(stored) && !damaged) {
      return;
    }
    try {
      replace(StateFormat.encode(entries));
      stored = entries;
      damaged = false;
      journal.count("state.writes");
    } catch (IOException failed) {
      journal.count("state.write.errors");
      journal.warn(
          "state",
          "cannot write "
              + file
              + ": "
              + UserFiles.reason(failed)
              + "; routing goes on without it, but mend that or set state-dir");
    }
  }

  /** Goes on in another directory, leaving the old file as it is. */
  public synchronized void moveTo(Path directory) {
    if (!directory.resolve(name).equals(file)) {
      file = directory.resolve(name);
      damaged = true;
    }
  }

  private static byte[] read(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new IOException("it is not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(MAX_BYTES);
    }
  }

  private void replace(byte[] bytes) throws IOException {
    Path directory = Files.createDirectories(file.resolveSibling(".").normalize());
    Path draft = file.resolveSibling(name + ".new");
    Files.deleteIfExists(draft);
    try (FileChannel out = FileChannel.open(draft, CREATE_NEW, WRITE)) {
      for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
        out.write(rest);
      }
      out.force(true);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
    // The rename must survive a power cut too.
    try (FileChannel folder = FileChannel.open(directory)) {
      folder.force(true);
    }
  }
}
