package weft.core.report;

/** A command that was not carried out. The message is one line with the cause and the cure. */
public final class Refusal extends RuntimeException {
  private final int exitCode;

  private Refusal(String message, int exitCode) {
    super(message);
    this.exitCode = exitCode;
  }

  /** The command was sound but could not be done: exit code 1. */
  public static Refusal failed(String message) {
    return new Refusal(message, 1);
  }

  /** The command was wrong: exit code 2. */
  public static Refusal usage(String message) {
    return new Refusal(message, 2);
  }

  public int exitCode() {
    return exitCode;
  }
}
