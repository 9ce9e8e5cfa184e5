package weft.fuzz;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import weft.core.time.Nanos;

/** Holds a run to its bounds on allocation and processor time. */
final class Budget {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Far above any sound run, even an instrumented one: it is there for runaway work. */
  private static final long MAX_CPU_NANOS = 3 * Nanos.SECOND;

  private Budget() {}

  private record Cost(long bytes, long nanos) {
    boolean within(long allowance) {
      return bytes <= allowance && nanos <= MAX_CPU_NANOS;
    }
  }

  static void run(Target target, byte[] input) {
    long allowance = target.allowance(input);
    // A first run may pay for loading classes.
    if (!measure(target, input).within(allowance)) {
      Cost cost = measure(target, input);
      Oracles.require(
          cost.within(allowance),
          "work is bounded",
          cost + " for " + input.length + " bytes of input, which may allocate " + allowance);
    }
  }

  private static Cost measure(Target target, byte[] input) {
    long bytes = THREADS.getCurrentThreadAllocatedBytes();
    long nanos = THREADS.getCurrentThreadCpuTime();
    target.run(input.clone());
    return new Cost(
        THREADS.getCurrentThreadAllocatedBytes() - bytes,
        THREADS.getCurrentThreadCpuTime() - nanos);
  }
}
