package weft.fuzz;

import static weft.fuzz.Oracles.require;
import static weft.fuzz.Oracles.unless;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import weft.app.config.ConfigSource;
import weft.app.olsrd.Translation;
import weft.app.state.StateOracle;
import weft.core.config.Catalog;
import weft.core.settings.SettingsException;
import weft.core.settings.UserText;
import weft.lab.topology.Node;
import weft.lab.topology.Topology;
import weft.lab.topology.TopologyFile;
import weft.status.server.RequestOracle;

/** The other text that Weft reads: olsrd.conf, HTTP requests, state, units and topologies. */
final class TextTarget implements Target {
  private enum Parser {
    OLSRD_CONF,
    HTTP,
    STATE,
    UNITS,
    TOPOLOGY
  }

  private static final Config DEFAULTS = Catalog.load(TextTarget.class.getClassLoader()).defaults();
  private static final ConfigSource CHECKER = ConfigSource.ofInterfaces(List.of());

  private Path file;

  private static Parser parser(byte[] input) {
    return Parser.values()[Inputs.choice(input) % Parser.values().length];
  }

  /** A few bytes can ask for a shape of 20,000 nodes. */
  @Override
  public long allowance(byte[] input) {
    return parser(input) == Parser.TOPOLOGY ? 1L << 30 : Target.super.allowance(input);
  }

  @Override
  public void run(byte[] input) {
    byte[] bytes = Inputs.rest(input);
    switch (parser(input)) {
      case OLSRD_CONF -> olsrdConf(UserText.decode(bytes));
      case HTTP -> RequestOracle.check(bytes);
      case STATE -> StateOracle.check(bytes);
      case UNITS -> Units.check(new String(bytes, StandardCharsets.UTF_8));
      case TOPOLOGY -> topology(bytes);
    }
  }

  /** What {@code weft import} prints is printable, and passes {@code weft check}. */
  private static void olsrdConf(String text) {
    Translation result =
        unless(SettingsException.class, () -> Translation.of("olsrd.conf", text, DEFAULTS))
            .orElse(null);
    if (result != null) {
      Oracles.lines(result.text());
      result.blocking().forEach(Oracles::line);
      result.dropped().forEach(Oracles::line);
      if (result.complete() && selfContained(result.text())) {
        CHECKER.check(ConfigFactory.parseString(result.text()));
      }
    }
  }

  /** An input must not lead HOCON to another file, to a URL, or to the environment. */
  private static boolean selfContained(String hocon) {
    return !hocon.contains("include") && !hocon.contains("${");
  }

  private void topology(byte[] bytes) {
    if (selfContained(UserText.decode(bytes))) {
      Path saved = save(bytes);
      unless(SettingsException.class, () -> TopologyFile.read(saved)).ifPresent(TextTarget::check);
    }
  }

  private static void check(Topology topology) {
    Set<String> names = topology.nodes().stream().map(Node::name).collect(Collectors.toSet());
    Oracles.same(topology.nodes().size(), names.size(), "each node has a name of its own");
    names.forEach(name -> require(name.matches("\\w[\\w.:-]*"), "a name is a plain word", name));
  }

  private Path save(byte[] bytes) {
    try {
      if (file == null) {
        file = Files.createTempFile("weft-fuzz", ".conf");
        file.toFile().deleteOnExit();
      }
      return Files.write(file, bytes);
    } catch (IOException failed) {
      throw new UncheckedIOException(failed);
    }
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    Units.SAMPLES.forEach(text -> seeds.add(Inputs.of(Parser.UNITS.ordinal(), text)));
    for (String request :
        List.of("/links", "/all\r\n", "GET /a%20b?c=d HTTP/1.1\r\nAccept-Encoding: gzip\r\n\r\n")) {
      seeds.add(Inputs.of(Parser.HTTP.ordinal(), request));
    }
    Map<String, String> state = Map.of("sequence.message", "8000", "slca.book", "a=é\nb");
    seeds.add(Inputs.of(Parser.STATE.ordinal(), StateOracle.body(state)));
    for (String name : List.of("roof", "plugins")) {
      seeds.add(Inputs.of(Parser.OLSRD_CONF.ordinal(), sample("olsrd-" + name + ".conf")));
    }
    for (String name :
        List.of(
            "topology.conf",
            "netjson.json",
            "meshnet.json",
            "jsoninfo.json",
            "meshviewer.json",
            "hopglass.json",
            "txtinfo.txt")) {
      seeds.add(Inputs.of(Parser.TOPOLOGY.ordinal(), sample(name)));
    }
    return seeds;
  }

  private static byte[] sample(String name) {
    return Inputs.file("fuzz/src/test/resources/seeds/" + name);
  }
}
