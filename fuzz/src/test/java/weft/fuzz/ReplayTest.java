package weft.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.File;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Holds each target's seeds and past findings to its oracles. Nothing is fuzzed here. */
class ReplayTest {
  private static final File FINDINGS =
      Inputs.checkout().resolve("fuzz/src/test/resources/findings").toFile();

  @TestFactory
  Stream<DynamicNode> seedsAndFindingsPass() {
    return Driver.TARGETS.keySet().stream().map(name -> dynamicContainer(name, replays(name)));
  }

  @Test
  void everyFindingBelongsToATarget() {
    assertThat(FINDINGS.list()).isNotEmpty().isSubsetOf(Driver.TARGETS.keySet());
  }

  private static List<DynamicNode> replays(String name) {
    Target target = Driver.TARGETS.get(name).get();
    List<DynamicNode> tests = new ArrayList<>();
    tests.add(
        dynamicTest(
            "seeds",
            () -> assertThat(target.seeds()).isNotEmpty().allSatisfy(s -> Budget.run(target, s))));
    File[] findings = new File(FINDINGS, name).listFiles();
    for (File file : findings == null ? new File[0] : findings) {
      tests.add(
          dynamicTest(file.getName(), () -> Budget.run(target, Files.readAllBytes(file.toPath()))));
    }
    return tests;
  }
}
