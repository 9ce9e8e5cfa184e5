package weft.lab.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import weft.core.net.Bytes;
import weft.core.report.Refusal;
import weft.core.report.Request;
import weft.core.wire.Ports;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;
import weft.lab.mesh.LabNode;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.traffic.Capture;

/**
 * How long a daemon that knows a large mesh takes to answer probes, alone and beside a crowd of
 * HTTP clients. A capture on its own interface times each answer.
 */
record ProbeDelay(LabNode daemon, LabNode prober, Runnable hello, Duration window) {
  private static final long INTERVAL_NANOS = 5_000_000;
  private static final int ROUNDS = 21;

  /** What the daemon is told stays valid for two such windows. */
  private static final Duration LONGEST_WINDOW = Duration.ofMinutes(1);

  /** The launcher's name for the main thread, which is the protocol loop. */
  private static final String LOOP_THREAD = "java";

  private static final List<String> TOPICS =
      List.of("status", "neighbors", "routes", "topology", "spectrum", "names", "counters");

  static void run(Method method, Result result) {
    Tool.TCPDUMP.require();
    Tool.TSHARK.require();
    FedMesh mesh = new FedMesh(method.fed(), 1);
    Duration window = Collections.min(List.of(method.window(), LONGEST_WINDOW));
    String farthest = mesh.reachable().get(mesh.reachable().size() - 1).toString();
    Feeding.whileFed(
        mesh,
        result.contender.with(List.of(HttpCrowd.SETTINGS)),
        (lab, hello) ->
            new ProbeDelay(lab.node("fed"), lab.node("feeder"), hello, window)
                .measure(farthest, result));
  }

  private void measure(String farthest, Result result) {
    prober.ip("route add " + daemon.address() + " dev " + prober.ports().get(0).name());
    Wait.pause(Duration.ofSeconds(2));
    record(answerMillis(), result, Metric.ALONE_MEDIAN, Metric.ALONE_TAIL, Metric.ALONE_SLOWEST);
    try (HttpCrowd crowd = new HttpCrowd(daemon.namespace(), farthest)) {
      record(answerMillis(), result, Metric.CROWD_MEDIAN, Metric.CROWD_TAIL, Metric.CROWD_SLOWEST);
      result.detail("clientsServed", crowd.served());
      result.put(Metric.MEMORY, daemon.process().residentMib());
      if (crowd.served() == 0) {
        throw Refusal.failed("no HTTP client was served");
      }
    }
    hello.run();
    double most = loopMillis("explain", Request.of("explain").with("address", farthest), result);
    for (String topic : TOPICS) {
      most = Math.max(most, loopMillis(topic, Request.of("show " + topic), result));
    }
    result.put(Metric.LOOP_TIME, most);
  }

  private static void record(
      double[] sorted, Result result, Metric median, Metric tail, Metric slowest) {
    result.put(median, sorted[sorted.length / 2]);
    result.put(tail, sorted[sorted.length * 99 / 100]);
    result.put(slowest, sorted[sorted.length - 1]);
  }

  /** The median of the loop's processor time for one request. */
  private double loopMillis(String name, Request request, Result result) {
    double[] millis =
        IntStream.range(0, ROUNDS)
            .mapToDouble(
                round -> {
                  Duration before = daemon.process().cpuTime(LOOP_THREAD);
                  daemon.control().call(request);
                  return 1e3 * Method.seconds(daemon.process().cpuTime(LOOP_THREAD).minus(before));
                })
            .sorted()
            .toArray();
    result.detail(name + "LoopMs", millis[ROUNDS / 2]);
    return millis[ROUNDS / 2];
  }

  /** Probes for one window, and gives the delays in order of size. */
  private double[] answerMillis() {
    hello.run();
    try (Capture capture =
        daemon.capture(daemon.ports().get(0).name(), "udp port " + Ports.PROBE)) {
      int sent = prober.namespace().call(this::probe);
      Wait.pause(Duration.ofSeconds(1));
      double[] millis = delays(capture.tshark("udp && !icmp", "frame.time_epoch", "udp.payload"));
      if (millis.length < sent) {
        throw Refusal.failed(
            "the capture has answers to only " + millis.length + " of " + sent + " probes");
      }
      Arrays.sort(millis);
      return millis;
    }
  }

  private int probe() throws IOException {
    int count = (int) (window.toNanos() / INTERVAL_NANOS);
    InetSocketAddress target =
        new InetSocketAddress(InetAddress.getByAddress(daemon.address().toBytes()), Ports.PROBE);
    try (DatagramChannel socket =
        DatagramChannel.open(StandardProtocolFamily.INET)
            .bind(new InetSocketAddress(Ports.PROBE))) {
      for (int sequence = 0; sequence < count; sequence++) {
        socket.send(ProbeCodec.encode(new Probe.Echo(sequence, 0)).buffer(), target);
        LockSupport.parkNanos(INTERVAL_NANOS);
      }
    }
    return count;
  }

  /** Takes lines of a time in seconds and a payload in hexadecimal. */
  static double[] delays(List<String> frames) {
    Map<Integer, BigDecimal> asked = new HashMap<>();
    DoubleStream.Builder millis = DoubleStream.builder();
    for (String frame : frames) {
      String[] fields = frame.split("\t", -1);
      BigDecimal time = new BigDecimal(fields[0]);
      Probe probe = ProbeCodec.decode(Bytes.wrap(HexFormat.of().parseHex(fields[1]))).orElse(null);
      if (probe instanceof Probe.Echo echo) {
        asked.put(echo.sequence(), time);
      } else if (probe instanceof Probe.EchoReply reply && asked.containsKey(reply.sequence())) {
        millis.add(1e3 * time.subtract(asked.remove(reply.sequence())).doubleValue());
      }
    }
    return millis.build().toArray();
  }
}
