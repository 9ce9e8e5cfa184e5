package weft.app.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.app.log.Journal;
import weft.core.report.Row;

class StateFileTest {
  private static final Map<String, String> ENTRIES = Map.of("sequence", "41", "a=b", "two\nlines");

  private final Journal journal = new Journal();
  @TempDir Path folder;

  private StateFile open(Path directory) {
    return new StateFile(directory, "router.state", journal);
  }

  private List<String> warnings() {
    List<Row> rows = new ArrayList<>();
    journal.listWarnings(rows);
    return rows.stream().map(row -> String.valueOf(row.get("text"))).toList();
  }

  @Property(seed = "1", tries = 100)
  void anyEntriesReadBackAsWritten(
      @ForAll @Size(max = 5)
          Map<@CharRange(from = 0, to = 0x2100) String, @CharRange(from = 0, to = 0x2100) String>
              entries)
      throws IOException {
    assertThat(StateFormat.decode(StateFormat.encode(entries))).isEqualTo(entries);
  }

  @Test
  void everyTruncationAndEveryFlippedBitIsNoticed() {
    byte[] whole = StateFormat.encode(ENTRIES);
    for (int at = 0; at < whole.length; at++) {
      byte[] cut = Arrays.copyOf(whole, at);
      assertThatThrownBy(() -> StateFormat.decode(cut)).isInstanceOf(IOException.class);
      for (int bit = 0; bit < 8; bit++) {
        byte[] flipped = whole.clone();
        flipped[at] ^= (byte) (1 << bit);
        assertThatThrownBy(() -> StateFormat.decode(flipped)).isInstanceOf(IOException.class);
      }
    }
  }

  @Test
  void theDiskIsWrittenOnlyWhenTheEntriesChange() {
    StateFile file = open(folder.resolve("new"));
    file.write();
    assertThat(folder).isEmptyDirectory();
    for (int i = 0; i < 3; i++) {
      file.set(ENTRIES);
      file.write();
    }
    StateFile nextRun = open(folder.resolve("new"));
    assertThat(nextRun.entries()).isEqualTo(ENTRIES);
    nextRun.set(ENTRIES);
    nextRun.write();
    assertThat(journal.counters()).containsEntry("state.writes", 1L);
    assertThat(warnings()).isEmpty();
  }

  @Test
  void aNewerFileCostsOneWarningAndIsReplaced() throws IOException {
    Files.writeString(folder.resolve("router.state"), "weft-state 2\nsomething else");
    StateFile file = open(folder);
    assertThat(file.entries()).isEmpty();
    file.write();
    open(folder);
    assertThat(warnings()).singleElement().asString().contains("a newer Weft wrote it");
  }

  @Test
  void aFailedWriteIsMadeUpForOnceTheDiskWorks() throws IOException {
    Path blocked = Files.writeString(folder.resolve("state"), "a file where the folder belongs");
    StateFile file = open(blocked);
    file.set(ENTRIES);
    file.write();
    file.write();
    assertThat(warnings()).singleElement().asString().contains("cannot write", "state-dir");
    Files.delete(blocked);
    file.write();
    assertThat(open(blocked).entries()).isEqualTo(ENTRIES);
  }

  @Test
  void theEntriesMoveAlongToANewDirectory() {
    StateFile file = open(folder.resolve("old"));
    file.set(ENTRIES);
    file.write();
    file.moveTo(folder.resolve("new"));
    file.write();
    assertThat(open(folder.resolve("new")).entries()).isEqualTo(ENTRIES);
  }
}
