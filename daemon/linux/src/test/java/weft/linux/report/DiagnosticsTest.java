package weft.linux.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class DiagnosticsTest {
  private long nowNanos;

  @Test
  void aKindWarnsOnceAMinuteAndNeverRepeatsItself() {
    List<String> said = new ArrayList<>();
    Diagnostics diagnostics = new Diagnostics(notice -> said.add(notice.text()), () -> nowNanos);
    diagnostics.warn("one", "first\n");
    diagnostics.warn("one", "too soon");
    diagnostics.warn("two", "other");
    nowNanos += 60_000_000_000L;
    diagnostics.warn("two", "other");
    diagnostics.warn("one", "later");
    assertThat(said).containsExactly("first\\x{a}", "other", "later");
  }
}
