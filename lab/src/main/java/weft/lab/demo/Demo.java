package weft.lab.demo;

import java.util.List;
import weft.lab.system.Tool;

/** What {@code weft demo MODE} runs, found by {@link java.util.ServiceLoader}. */
public interface Demo {
  /** The word after {@code weft demo}. */
  String mode();

  /** One line for the list of demos. */
  String summary();

  /** The programs that it needs beyond {@link Tool#BASICS}. */
  List<Tool> tools();

  /** Runs it. It fails with a Refusal if what it set out to show did not happen. */
  void run(Stage stage);
}
