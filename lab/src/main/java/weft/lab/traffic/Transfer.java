package weft.lab.traffic;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import weft.app.control.Json;
import weft.core.net.Address;
import weft.core.report.Refusal;
import weft.lab.system.Job;
import weft.lab.system.Tool;
import weft.lab.system.Wait;

/** A run of iperf3 that is under way. */
public final class Transfer implements AutoCloseable {
  private static final AtomicInteger RUNS = new AtomicInteger();

  /**
   * What arrived.
   *
   * @param mbit of payload per second, all flows together
   * @param loss the share of UDP datagrams that did not arrive
   * @param report all that iperf3 said
   */
  public record Result(double mbit, double loss, Json report) {}

  private final Load load;
  private final Job server;
  private final Job client;

  /** {@code sender} and {@code receiver} start a program on those machines. */
  public Transfer(
      Function<List<String>, Job> sender,
      Function<List<String>, Job> receiver,
      Address target,
      Load load) {
    this.load = load;
    String iperf = Tool.IPERF3.require().toString();
    String port = "" + (load.port() == 0 ? 15_000 + RUNS.getAndIncrement() % 10_000 : load.port());
    String address = target.toString();
    server = receiver.apply(List.of(iperf, "-s", "-1", "--forceflush", "-B", address, "-p", port));
    Wait.until(
        "iperf3 to listen", () -> server.output().contains("listening") || !server.running());
    if (!server.running()) {
      throw Refusal.failed(server.output().strip());
    }
    List<String> command = new ArrayList<>(List.of(iperf, "-J", "-c", address, "-p", port));
    command.addAll(List.of("-t", "" + load.length().toSeconds(), "--connect-timeout", "20000"));
    command.addAll(load.options());
    client = sender.apply(command);
  }

  /** Waits until the data flows. */
  public Transfer awaitStart() {
    Wait.until("iperf3 to connect", () -> server.output().contains("connected") || !running());
    return this;
  }

  public boolean running() {
    return client.running();
  }

  /** Waits for the end. */
  public Result result() {
    try (server;
        client) {
      Json report = Json.parseRepeating(client.await(load.length().plus(Wait.PATIENCE)).stdout());
      if (report.get("error").present()) {
        throw Refusal.failed("iperf3: " + report.get("error").text());
      }
      Json end = report.get("end");
      double loss = end.get("sum").get("lost_percent").numberOr(0) / 100;
      Json received = end.get("sum_received").get("bits_per_second");
      double bits =
          received.present()
              ? received.number()
              : end.get("sum").get("bits_per_second").number() * (1 - loss);
      return new Result(bits / 1e6, loss, report);
    }
  }

  @Override
  public void close() {
    client.close();
    server.close();
  }
}
