package weft.it.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.opentest4j.TestAbortedException;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabOptions;
import weft.lab.system.Tool;
import weft.lab.topology.Node;
import weft.lab.topology.Topology;

/**
 * Starts labs for a test class, prints their logs and routes when a test fails, and removes them. A
 * lab started in a test goes after that test; one started in {@code @BeforeAll} serves the class. A
 * daemon that has logged an internal fault fails the test.
 *
 * <pre>{@code
 * @RegisterExtension static final Labs LABS = new Labs();
 * }</pre>
 */
public final class Labs implements BeforeEachCallback, AfterEachCallback, AfterAllCallback {
  private final List<Lab> open = new ArrayList<>();
  private int shared;

  /** With its daemons ready, though they may not have met yet. */
  public Lab start(Topology topology) {
    return start(topology, LabOptions.DEFAULT);
  }

  public Lab start(Topology topology, LabOptions options) {
    Lab lab = build(topology, options);
    lab.startDaemons();
    return lab;
  }

  /** With no daemon started. */
  public Lab build(Topology topology) {
    return build(topology, LabOptions.DEFAULT);
  }

  public Lab build(Topology topology, LabOptions options) {
    Needs.lab();
    if (!topology.wifiChannels().isEmpty()) {
      Needs.ns3();
    }
    for (Node node : topology.nodes()) {
      switch (node.daemon()) {
        case OLSRD -> Needs.tools(Tool.OLSRD);
        case BABELD -> Needs.tools(Tool.BABELD);
        case BIRD -> Needs.tools(Tool.BIRD);
        case WEFT, NONE -> {}
      }
    }
    Lab lab = Lab.build(topology, options);
    open.add(lab);
    return lab;
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    shared = open.size();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    finish(context, open.subList(shared, open.size()));
  }

  @Override
  public void afterAll(ExtensionContext context) {
    finish(context, open);
  }

  private void finish(ExtensionContext context, List<Lab> ending) {
    try {
      if (context.getExecutionException().filter(Labs::isFailure).isPresent()) {
        open.forEach(lab -> System.out.println(context.getDisplayName() + ":\n" + lab.describe()));
      }
      assertThat(ending.stream().flatMap(Labs::faults)).as("bugs that a daemon survived").isEmpty();
    } finally {
      ending.forEach(Lab::close);
      ending.clear();
    }
  }

  private static Stream<String> faults(Lab lab) {
    return lab.nodes().stream()
        .flatMap(node -> node.log().lines().map(line -> node + ": " + line))
        .filter(line -> line.contains("one event failed with"));
  }

  private static boolean isFailure(Throwable thrown) {
    return !(thrown instanceof TestAbortedException);
  }
}
