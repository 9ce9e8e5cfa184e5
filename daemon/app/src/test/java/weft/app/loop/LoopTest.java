package weft.app.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.report.Refusal;
import weft.linux.libc.Libc;

/** Each test runs on epoll, and on the poll that 32-bit ARM uses. */
@Timeout(60)
class LoopTest {
  private static final long AN_HOUR = Duration.ofHours(1).toNanos();

  private final List<Throwable> faults = new ArrayList<>();

  private static void turnUntil(Loop loop, BooleanSupplier done) {
    while (!done.getAsBoolean()) {
      loop.turn(AN_HOUR);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anEventThatThrowsIsReportedAndTheNextOneRuns(boolean epoll) {
    Loop loop = new Loop(faults::add, epoll);
    Loop.Registration repeats =
        loop.every(
            Duration.ofMillis(1),
            () -> {
              throw new StackOverflowError();
            });
    turnUntil(loop, () -> faults.size() >= 3);
    repeats.cancel();
    assertThat(faults).hasOnlyElementsOfType(StackOverflowError.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anotherThreadWakesTheLoopAndGetsItsAnswer(boolean epoll) {
    Loop loop = new Loop(faults::add, epoll);
    CompletableFuture<Thread> asked =
        CompletableFuture.supplyAsync(() -> loop.call(Thread::currentThread));
    asked.thenRun(() -> loop.post(() -> {}));
    turnUntil(loop, asked::isDone);
    assertThat(asked).isCompletedWithValue(Thread.currentThread());
    loop.refuseCalls();
    assertThatThrownBy(() -> loop.call(() -> 1)).isInstanceOf(Refusal.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void inputIsSeenInEveryTurnUntilTheWatchIsCancelled(boolean epoll) {
    Loop loop = new Loop(faults::add, epoll);
    int fd = Libc.eventfd(0, Libc.O_NONBLOCK);
    ByteBuffer one = Libc.buffer(8).putLong(0, 1);
    List<Long> seen = new ArrayList<>();
    Loop.Registration watch = loop.watch(fd, () -> seen.add(loop.nowNanos()));
    loop.turn(1_000_000);
    assertThat(seen).isEmpty();
    Libc.write(fd, one, 8);
    turnUntil(loop, () -> seen.size() == 2);
    watch.cancel();
    loop.turn(1_000_000);
    assertThat(seen).hasSize(2);
    Libc.close(fd);
  }
}
