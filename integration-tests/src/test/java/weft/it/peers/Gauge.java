package weft.it.peers;

/** Tells how a mesh is doing. It is asked several times a second, from one thread. */
public interface Gauge extends AutoCloseable {
  /** How many pairs of a source and a destination are in trouble at this moment. */
  record Reading(int looping, int unreachable) {}

  Reading read();

  @Override
  default void close() {}
}
