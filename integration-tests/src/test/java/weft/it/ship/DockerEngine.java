package weft.it.ship;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import weft.it.support.Needs;
import weft.lab.system.Job;
import weft.lab.system.Output;
import weft.lab.system.Wait;

/**
 * A Docker engine for the tests alone, at the socket that the pom gives Testcontainers. It ends
 * with the thread that starts it, and no sooner, since Testcontainers calls it while the JVM exits.
 */
final class DockerEngine {
  private static final String SOCKET = "unix:///run/weft-test-docker/docker.sock";
  private static final String IMAGE = "weft-test:latest";

  private final Path debian;

  DockerEngine(Path log) {
    Needs.program("dockerd", "docker.io");
    Needs.that(SOCKET.equals(System.getenv("DOCKER_HOST")), "run this test through Maven");
    debian = Dist.debian();
    Job engine = Dist.startScript(log, "docker-engine", debian.resolve("docker"));
    Wait.until(
        "Docker to answer",
        Dist.SLOW,
        () -> !engine.running() || (engine.output().contains("my turn") && docker("version").ok()));
    if (!engine.running()) {
      throw new AssertionError(engine.output());
    }
  }

  /** Builds the project's own recipe on the cached Debian system, and gives the image's name. */
  String build(Dist dist) throws IOException {
    if (!docker("image", "inspect", "weft-test-base").ok()) {
      docker("import", debian.resolve("root.tar").toString(), "weft-test-base").checked();
    }
    Path context = dist.deb().getParent();
    Files.copy(
        Needs.checkout().resolve("packaging/container/Dockerfile"), context.resolve("Dockerfile"));
    docker(
            "build",
            "--network=none",
            "--build-arg=BASE=weft-test-base",
            "--tag=" + IMAGE,
            context.toString())
        .checked();
    return IMAGE;
  }

  private static Output docker(String... words) {
    List<String> command = new ArrayList<>(List.of("docker", "--host", SOCKET));
    command.addAll(List.of(words));
    return Job.run(command, Map.of("DOCKER_BUILDKIT", "0"), Dist.SLOW);
  }

  /** Removes all but the base image, also what a run that was killed left. */
  void tidy() {
    docker("image", "rm", "--force", IMAGE);
    docker("system", "prune", "--force").checked();
  }
}
