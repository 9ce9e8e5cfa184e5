package weft.status.facts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import weft.status.server.Answer;

class CacheTest {
  @Test
  void anAnswerOutlivesItsEntryForAClientThatHoldsItAndIsThenFreed() {
    Answer answer = Cache.ofAnswers().get("key", () -> Answer.document(List.of(1)));
    Answer joined = Answer.joined(Answer.TEXT, List.of(answer, Answer.of(Answer.TEXT, "end")));
    // An answer that was slow to make is kept for up to 10 s.
    await().atMost(Duration.ofMinutes(1)).until(() -> answer.body().refCnt() == 1);
    assertThat(joined.body().toString(UTF_8)).isEqualTo("[1]\nend");
    var memory = answer.body();
    joined.close();
    assertThat(memory.refCnt()).isZero();
  }
}
