package weft.status.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import weft.status.facts.Fields;

class HistoryTest {
  private final History history = new History();

  private static Fields link(int number, double etx) {
    return new Fields(Map.of("interface", "ch1", "address", number, "state", "up", "etx", etx));
  }

  private Map<?, ?> links() {
    return (Map<?, ?>) history.toJson().get("links");
  }

  @Test
  void anOutageIsAGapAndALinkThatStaysAwayIsForgotten() {
    history.add(List.of(link(1, 1.5)));
    history.add(List.of());
    history.add(List.of(link(1, 2)));
    assertThat(new Fields((Map<?, ?>) links().get("ch1 1")).texts("etx"))
        .containsExactly("1.5", "0.0", "2.0");
    IntStream.range(0, History.SAMPLES).forEach(step -> history.add(List.of()));
    assertThat(links()).isEmpty();
  }

  @Test
  void linksAreBounded() {
    history.add(IntStream.range(0, 1000).mapToObj(number -> link(number, 1)).toList());
    assertThat(links()).hasSize(History.MAX_LINKS);
  }
}
