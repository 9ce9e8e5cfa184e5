package weft.it.ship;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.dockerjava.api.model.Capability;
import com.github.dockerjava.api.model.Device;
import com.github.dockerjava.api.model.HostConfig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.startupcheck.IsRunningStartupCheckStrategy;
import org.testcontainers.images.builder.Transferable;
import org.testcontainers.lifecycle.Startables;
import weft.it.support.Alongside;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.LabOptions;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;

/** Four containers of the project's image in a diamond, run as docs/installing.md says. */
@Alongside
class ContainerMeshTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final Topology DIAMOND =
      Topology.empty()
          .chain(1, "a", "left", "b")
          .chain(1, "a", "right", "b")
          .eachNode(node -> node.daemon(Daemon.NONE));

  private static final Map<String, String> SYSCTLS =
      Map.of(
          "net.ipv4.ip_forward", "1",
          "net.ipv4.conf.all.send_redirects", "0",
          "net.ipv4.conf.default.send_redirects", "0",
          "net.ipv4.conf.all.rp_filter", "0",
          "net.ipv4.conf.default.rp_filter", "0",
          "net.ipv4.fib_multipath_hash_policy", "1");

  private static DockerEngine engine;
  private static String image;
  private final Map<String, GenericContainer<?>> containers = new LinkedHashMap<>();

  @BeforeAll
  @Timeout(value = 20, unit = TimeUnit.MINUTES)
  static void buildImage(@TempDir Path folder) throws IOException {
    engine = new DockerEngine(folder.resolve("log"));
    image = engine.build(Dist.make("1.0", folder));
  }

  @AfterEach
  void removeContainers() {
    containers.values().parallelStream().forEach(GenericContainer::stop);
  }

  @AfterAll
  static void removeImage() {
    if (engine != null) {
      engine.tidy();
    }
  }

  private static GenericContainer<?> container(String mode) {
    String configuration =
        """
        mode = %s
        interfaces { ch1 { type = wireless, channel = 1, rate = "54 Mbit/s" } }
        racarp.prefixes = ["10.77.0.0/16"]
        """
            .formatted(mode);
    return new GenericContainer<>(image)
        .withImagePullPolicy(name -> false)
        .withNetworkMode("none")
        .withCopyToContainer(Transferable.of(configuration), "/etc/weft/weft.conf")
        .withCreateContainerCmdModifier(create -> confine(create.getHostConfig()))
        .withStartupCheckStrategy(new IsRunningStartupCheckStrategy().withTimeout(Wait.PATIENCE));
  }

  private static void confine(HostConfig host) {
    host.withCapDrop(Capability.ALL)
        .withCapAdd(Capability.NET_ADMIN, Capability.NET_BIND_SERVICE, Capability.NET_RAW)
        .withDevices(Device.parse("/dev/net/tun"))
        .withSysctls(SYSCTLS);
  }

  private Lab startMesh(String mode) {
    DIAMOND.nodes().forEach(node -> containers.put(node.name(), container(mode)));
    Startables.deepStart(containers.values()).join();
    LabOptions options = LabOptions.DEFAULT;
    for (var entry : containers.entrySet()) {
      long pid = entry.getValue().getCurrentContainerInfo().getState().getPidLong();
      options = options.adopt(entry.getKey(), pid);
    }
    return LABS.build(DIAMOND, options);
  }

  @ParameterizedTest
  @ValueSource(strings = {"olsr", "ett", "libra", "slca", "samer", "racarp"})
  void theMeshHealsAPartitionAndOutlivesAKilledNode(String mode) {
    Lab lab = startMesh(mode);
    LabNode a = lab.node("a");
    List<String> relays = List.of("left", "right");
    a.awaitReach("b");
    PingStream stream = a.ping("b").awaitReplies(50);

    relays.forEach(relay -> lab.link(relay, "b").cut());
    Wait.until("a to lose its route", () -> !relays.contains(a.nextHop("b")));
    assertThat(a.reaches("b")).isFalse();
    relays.forEach(relay -> lab.link(relay, "b").mend());
    Figures.note(mode + " in containers, healing a partition", a.awaitReach("b"));
    for (String relay : relays) {
      a.awaitReach(relay);
      lab.node("b").awaitReach(relay);
    }
    stream.awaitReplies(50);

    Wait.until("a route", () -> relays.contains(a.nextHop("b")));
    String victim = a.nextHop("b").equals("left") ? "left" : "right";
    GenericContainer<?> killed = containers.get(victim);
    killed.getDockerClient().killContainerCmd(killed.getContainerId()).exec();
    // The lab keeps the namespace alive, and with it the dead node's routes.
    lab.node(victim).sh("sysctl -w net.ipv4.ip_forward=0");
    a.awaitNextHop("b", victim.equals("left") ? "right" : "left");
    stream.awaitReplies(50).stop();

    for (GenericContainer<?> container : containers.values()) {
      assertThat(container.isRunning()).isEqualTo(!container.equals(killed));
      assertThat(container.getLogs())
          .contains("runs in mode " + mode)
          .doesNotContain("cannot write", "cannot open");
    }
  }
}
