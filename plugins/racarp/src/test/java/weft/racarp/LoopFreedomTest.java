package weft.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.Target;
import weft.core.net.Address;
import weft.core.net.Scope;
import weft.core.spectrum.Reading;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;

/**
 * Random meshes under random abuse. Whenever any node's routes change, each destination that they
 * affect is walked from that node, since a new loop must pass through it.
 */
class LoopFreedomTest {
  private static final int NODES = 8;
  private static final List<String> ANNOUNCEMENTS =
      List.of(
          "",
          "0.0.0.0/0",
          "0.0.0.0/0",
          "10.80.0.0/16",
          "10.80.1.0/24",
          "10.77.0.0/29",
          "10.77.3.3/32");
  private static final List<String> OUTSIDE =
      List.of("198.51.100.1", "10.80.2.1", "10.80.1.1", "10.77.3.3");

  @Property(tries = 25, seed = "11", shrinking = ShrinkingMode.OFF)
  void noInstantHasALoopAndAllIsReachedOnceTheAbuseEnds(@ForAll long seed) {
    Trial trial = new Trial(seed);
    trial.abuse();
    assertThat(trial.checks).as("walks of several hops").isPositive();
    trial.calm();
  }

  private static final class Trial {
    final SplittableRandom random;
    final Scene scene;
    final List<VirtualLink> links = new ArrayList<>();
    final List<String> targets = new ArrayList<>(OUTSIDE);
    final Deque<Timer> streams = new ArrayDeque<>();
    final Map<VirtualNode, Map<Scope, Target>> routes = new HashMap<>();
    int checks;

    Trial(long seed) {
      random = new SplittableRandom(seed);
      scene = new Scene(seed, "racarp.lifetime = 4 s");
      for (int i = 0; i < NODES; i++) {
        targets.add("n" + i);
        scene.node("n" + i).radio("ch1", "channel = 1");
        scene.node("n" + i).radio("ch6", "channel = 6");
        announce("n" + i);
        for (int j = 0; j < i; j++) {
          for (int channel : List.of(1, 6)) {
            if ((j == i - 1 && channel == 1) || random.nextInt(5) == 0) {
              links.add(
                  scene
                      .link("n" + i, "n" + j, channel, random.nextDouble(0.2, 5))
                      .loss(random.nextDouble(0.3))
                      .duplication(0.1)
                      .jitter(Duration.ofMillis(20)));
            }
          }
        }
      }
      scene.mesh.onForwarding(this::check);
      scene.mesh.start().run(Duration.ofSeconds(2));
    }

    void check(VirtualNode node) {
      Map<Scope, Target> present = node.forwarding().routes(ForwardingState.BASE);
      Map<Scope, Target> before = routes.getOrDefault(node, Map.of());
      routes.put(node, present);
      Set<Scope> changed = new HashSet<>(before.keySet());
      changed.addAll(present.keySet());
      changed.removeIf(scope -> Objects.equals(before.get(scope), present.get(scope)));
      for (String target : targets) {
        Address address = scene.address(target);
        if (changed.stream().anyMatch(scope -> scope.destination().contains(address))) {
          Walk walk = scene.mesh.walk(node, address);
          checks += walk.nodes().size() > 2 ? 1 : 0;
          assertThat(walk.outcome())
              .as("to %s by %s at %d ns", target, walk.nodes(), scene.mesh.now())
              .isNotEqualTo(Walk.Outcome.LOOP);
        }
      }
    }

    void abuse() {
      for (int step = 0; step < 150; step++) {
        VirtualNode node = scene.mesh.nodes().get(random.nextInt(NODES));
        VirtualLink link = links.get(random.nextInt(links.size()));
        String radio = random.nextBoolean() ? "ch1" : "ch6";
        switch (random.nextInt(12)) {
          case 0 -> link.cut();
          case 1, 2 -> link.restore();
          case 3 -> restart(node);
          case 4, 5 -> node.report(radio, new Reading.Primary(random.nextInt(3) == 0));
          case 6 -> node.report(radio, new Reading.Region(random.nextInt(4) == 0));
          case 7 -> announce(node.name());
          default -> startFlow(node);
        }
        scene.run(random.nextDouble(0.4));
        scene.clear();
      }
    }

    void announce(String name) {
      String prefix = ANNOUNCEMENTS.get(Math.max(0, random.nextInt(-5, ANNOUNCEMENTS.size())));
      scene.configure(name, prefix.isEmpty() ? "" : "announce = [\"" + prefix + "\"]");
    }

    void restart(VirtualNode node) {
      if (node.running()) {
        switch (random.nextInt(4)) {
          case 0 -> node.suspend(Duration.ofSeconds(15));
          case 1 -> node.kill();
          case 2 -> node.powerOff();
          default -> node.stop();
        }
        scene
            .mesh
            .scheduler()
            .timer(node::start)
            .after(
                random.nextLong(300, random.nextInt(4) == 0 ? 10_000 : 2000) * Nanos.MILLISECOND);
      }
    }

    void startFlow(VirtualNode node) {
      String target = targets.get(random.nextInt(targets.size()));
      streams.add(
          scene.mesh.stream(node, scene.packet(node.name(), target), Duration.ofMillis(100)));
      if (streams.size() > 8) {
        streams.remove().cancel();
      }
    }

    void calm() {
      streams.forEach(Timer::cancel);
      links.forEach(link -> link.restore().loss(0));
      scene.run(10);
      scene.mesh.nodes().forEach(node -> scene.configure(node.name(), ""));
      for (VirtualNode node : scene.mesh.nodes()) {
        for (String radio : List.of("ch1", "ch6")) {
          node.report(radio, new Reading.Primary(false));
          node.report(radio, new Reading.Region(false));
        }
      }
      scene.run(15);
      for (int i = 1; i < NODES; i++) {
        assertThat(scene.find("n0", "n" + i)).endsWith("n" + i);
      }
    }
  }
}
