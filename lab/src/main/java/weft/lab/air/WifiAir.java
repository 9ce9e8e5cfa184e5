package weft.lab.air;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.core.report.Refusal;
import weft.lab.system.Disk;
import weft.lab.system.Namespace;
import weft.lab.system.Tool;
import weft.lab.topology.Link;
import weft.lab.topology.Port;
import weft.lab.topology.Wifi;

/**
 * The radios that run on ns-3's 802.11: one process of {@link Ns3Program}, with a tap for each. Its
 * source describes the commands that are used here.
 */
public final class WifiAir implements AutoCloseable {
  /** Past this lag, the daemons' timers see delays that the model did not make. */
  public static final Duration TRUSTED_LAG = Duration.ofMillis(100);

  private static final double OUT_OF_RANGE_DB = -200;
  private static final double FOREIGN_SNR_DB = 30;

  private final List<Air.Socket> radios;
  private final Wifi conditions;
  private @Nullable Process process;
  private @Nullable BufferedReader replies;
  private Duration worstLag = Duration.ZERO;

  WifiAir(List<Air.Socket> radios, Wifi conditions) {
    this.radios = radios;
    this.conditions = conditions;
  }

  /** Whether any link of the lab has an SNR. */
  public boolean inUse() {
    return !radios.isEmpty();
  }

  /** Returns once the taps exist and the links are in range. */
  synchronized void start(Namespace where) {
    if (!inUse()) {
      return;
    }
    List<String> words = new ArrayList<>(List.of(Ns3Program.require().toString()));
    words.addAll(List.of("" + conditions.fadingHz(), "" + conditions.seed()));
    radios.forEach(radio -> words.add(radio.port().name() + "," + radio.mac() + "," + radio.tap()));
    List<Wifi.Foreign> foreign = conditions.foreign();
    for (int i = 0; i < foreign.size(); i++) {
      words.add("%s,02:77:00:01:00:%02x,-".formatted(Port.radioName(foreign.get(i).channel()), i));
    }
    List<String> command = new ArrayList<>(where.command(words));
    command.set(0, Tool.IP.require().toString());
    process = Disk.get(new ProcessBuilder(command).redirectErrorStream(true)::start);
    replies = process.inputReader(StandardCharsets.UTF_8);
    radios.forEach(radio -> radio.port().links().forEach(link -> set(link, false)));
    for (int i = 0; i < foreign.size(); i++) {
      place(radios.size() + i, foreign.get(i));
      for (int other = 0; other < foreign.size(); other++) {
        if (other != i && foreign.get(other).channel().equals(foreign.get(i).channel())) {
          ask("snr " + (radios.size() + i) + " " + (radios.size() + other) + " " + FOREIGN_SNR_DB);
        }
      }
    }
    ask("lag");
  }

  private void place(int station, Wifi.Foreign foreign) {
    for (int i = 0; i < radios.size(); i++) {
      Port port = radios.get(i).port();
      if (foreign.channel().equals(port.channel())
          && (foreign.near().isEmpty() || foreign.near().contains(port.node()))) {
        ask("snr " + station + " " + i + " " + FOREIGN_SNR_DB);
        ask("snr " + i + " " + station + " " + FOREIGN_SNR_DB);
      }
    }
    ask("load " + station + " " + foreign.share());
  }

  /** Sets the forward direction of a link. */
  void set(Link link, boolean cut) {
    double snr = cut ? OUT_OF_RANGE_DB : Objects.requireNonNull(link.forward().snr());
    ask("snr " + index(link, link.from()) + " " + index(link, link.to()) + " " + snr);
  }

  private int index(Link link, String end) {
    return IntStream.range(0, radios.size())
        .filter(i -> radios.get(i).port().node().equals(end))
        .filter(i -> radios.get(i).port().name().equals(link.interfaceAt(end)))
        .findFirst()
        .orElseThrow();
  }

  /** The furthest that the model has been behind real time since the last call. */
  public synchronized Duration recentLag() {
    Duration lag = Duration.ofNanos(inUse() ? (long) (1e9 * Double.parseDouble(ask("lag"))) : 0);
    worstLag = lag.compareTo(worstLag) > 0 ? lag : worstLag;
    return lag;
  }

  /** The same since the lab came up. */
  public synchronized Duration worstLag() {
    recentLag();
    return worstLag;
  }

  /** The share of the time since the last call that each radio sent, received or sensed a frame. */
  public Map<Port, Double> busy() {
    Map<Port, Double> busy = new HashMap<>();
    String[] shares = inUse() ? ask("busy").split(" ", -1) : new String[0];
    for (int i = 0; i < radios.size(); i++) {
      busy.put(radios.get(i).port(), Double.parseDouble(shares[i]));
    }
    return busy;
  }

  /** The bit rate that each radio's rate control has chosen for each of its stations. */
  public Map<Port, Map<Address, Rate>> stations() {
    Map<Port, Map<Address, Rate>> stations = new HashMap<>();
    for (String entry : (inUse() ? ask("rates") : "").split(" ", -1)) {
      String[] fields = entry.split(",", -1);
      if (fields.length == 3
          && Math.max(Integer.parseInt(fields[0]), Integer.parseInt(fields[1])) < radios.size()) {
        stations
            .computeIfAbsent(radios.get(Integer.parseInt(fields[0])).port(), p -> new HashMap<>())
            .put(
                radios.get(Integer.parseInt(fields[1])).port().address(),
                new Rate(Long.parseLong(fields[2])));
      }
    }
    return stations;
  }

  /** Every reply consists of numbers, so anything else is the program's last words. */
  private synchronized String ask(String command) {
    String reply;
    try {
      Process running = Objects.requireNonNull(process);
      running.getOutputStream().write((command + "\n").getBytes(StandardCharsets.UTF_8));
      running.getOutputStream().flush();
      reply = Objects.requireNonNull(replies).readLine();
    } catch (IOException ended) {
      reply = ended.getMessage();
    }
    if (reply == null || !reply.matches("[-0-9e., ]*")) {
      throw Refusal.failed("the 802.11 air has ended" + (reply == null ? "" : ": " + reply));
    }
    return reply;
  }

  @Override
  public void close() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }
}
