package weft.fuzz;

import static weft.fuzz.Oracles.require;
import static weft.fuzz.Oracles.same;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.app.control.Json;
import weft.app.log.Journal;
import weft.app.log.Subscription;
import weft.app.metrics.Figures;
import weft.app.plugin.DaemonAccess;
import weft.app.server.Conversation;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;

/** The control socket: lines, requests, and the arguments of each mode's commands. */
final class ControlTarget implements Target {
  private static final List<String> MODES = List.of("slca", "libra", "samer", "racarp", "ett");

  /** Questions change nothing, so all runs can put them to the same routers. */
  private static final Map<String, LiveMesh> UNCHANGED = new HashMap<>();

  private static final class Daemon implements DaemonAccess {
    private final String mode;
    private LiveMesh own;

    Daemon(String mode) {
      this.mode = mode;
    }

    @Override
    public Report command(Request request) {
      if (own == null && request.command().matches("spectrum report|reserve (add|renew|remove)")) {
        own = start(mode);
      }
      LiveMesh live = own == null ? UNCHANGED.computeIfAbsent(mode, Daemon::start) : own;
      return live.left.command(request);
    }

    private static LiveMesh start(String mode) {
      return new LiveMesh(mode, "racarp.prefixes = [\"10.0.0.0/8\"]").start();
    }

    @Override
    public Subscription subscribe() {
      throw Refusal.failed("a stream would never end");
    }

    @Override
    public Figures figures() {
      return new Figures(Map.of(), Map.of());
    }
  }

  @Override
  public int maxLength() {
    return Conversation.MAX_REQUEST_BYTES + 1024;
  }

  @Override
  public long allowance(byte[] input) {
    return (40 << 20) + 20_000L * input.length;
  }

  @Override
  public void run(byte[] input) {
    byte[] sent = Inputs.rest(input);
    Daemon daemon = new Daemon(MODES.get(Inputs.choice(input) % MODES.size()));
    Journal journal = new Journal();
    List<String> replies = Conversation.replies(sent, daemon, journal);
    require(!journal.counters().containsKey("daemon.faults"), "no request is a fault", replies);
    same(requests(sent), replies.size(), "each request has one line in reply");
    replies.forEach(ControlTarget::check);
    if (daemon.own != null) {
      daemon.own.mesh.run(Duration.ofSeconds(1));
      daemon.own.question();
    }
  }

  /** The lines that are not blank, up to the first that is too long. */
  private static int requests(byte[] sent) {
    int count = 0;
    for (String raw : new String(sent, StandardCharsets.ISO_8859_1).split("\n")) {
      if (raw.length() > Conversation.MAX_REQUEST_BYTES) {
        return count + 1;
      }
      String line = new String(raw.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
      count += line.isBlank() ? 0 : 1;
    }
    return count;
  }

  /** A reply has one of the forms in docs/control-socket.md. */
  private static void check(String line) {
    Map<String, Object> reply;
    try {
      reply = Json.parseObject(line);
    } catch (IOException malformed) {
      throw new AssertionError("not true: a reply is JSON; " + line, malformed);
    }
    if (reply.get("ok").equals(false)) {
      same(Set.of("ok", "error", "exitCode"), reply.keySet(), "a refusal has its fields");
      require(Set.of(1, 2).contains(reply.get("exitCode")), "the exit code is 1 or 2", line);
      Oracles.line((String) reply.get("error"));
    } else if (reply.get("text") instanceof String text) {
      Oracles.lines(text);
    } else {
      require(reply.get("result") instanceof Map, "a result is an object", line);
    }
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    String flow = "'from':'10.77.0.1','proto':'udp','sport':5,'dport':6";
    String explain = "{'command':'explain','arguments':{'address':'right','ingress':'wlan0',%s}}\n";
    for (int mode = 0; mode < MODES.size(); mode++) {
      seeds.add(seed(mode, explain.formatted(flow)));
      seeds.add(seed(mode, "{'command':'show routes','format':'text'}\r\n\n{'command':'events'}"));
    }
    seeds.add(
        seed(
            2,
            """
            {'command':'spectrum report','arguments':{'interface':'wlan0','primary':false,\
            'region':'on','busy':0.5,'noise':-90,'valid-for':'2 s'}}
            {'command':'show spectrum'}
            """));
    seeds.add(
        seed(
            0,
            """
            {'command':'reserve add','arguments':{%s,'to':'right','rate':'5Mbit/s','ttl':'60s',\
            'priority':3,'idle':'10s'}}
            {'command':'show reservations','format':'text'}
            {'command':'reserve renew','arguments':{'id':1,'ttl':'5m'}}
            {'command':'reserve remove','arguments':{'id':1}}
            """
                .formatted(flow)));
    seeds.add(seed(4, "{'command':[" + " ".repeat(Conversation.MAX_REQUEST_BYTES) + "]}\n"));
    return seeds;
  }

  private static byte[] seed(int mode, String lines) {
    return Inputs.of(mode, lines.replace('\'', '"'));
  }
}
