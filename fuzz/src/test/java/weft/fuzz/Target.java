package weft.fuzz;

import java.util.List;

/** A family of parsers. An input alone decides what a run does, so a finding replays. */
public interface Target {
  /** Sound inputs to start from. */
  List<byte[]> seeds();

  /** Feeds one input to the parsers. Whatever it throws is a finding. */
  void run(byte[] input);

  /** The longest input worth trying. */
  default int maxLength() {
    return 4096;
  }

  /** How much a run may allocate, in bytes, its oracles and the instrumentation included. */
  default long allowance(byte[] input) {
    return (4 << 20) + 20_000L * input.length;
  }
}
