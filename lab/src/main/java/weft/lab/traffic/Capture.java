package weft.lab.traffic;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import weft.core.report.Refusal;
import weft.lab.system.Job;
import weft.lab.system.Tool;
import weft.lab.system.Wait;

/** Frames that tcpdump records, and tshark's reading of them. */
public final class Capture implements AutoCloseable {
  /** A display filter for the frames that tshark finds malformed or warns about. */
  public static final String FAULTY = "_ws.malformed || _ws.expert.severity >= warning";

  private final Path file;
  private final Job tcpdump;

  /** Returns once the recording has begun. {@code filter} is in the syntax of pcap-filter(7). */
  public Capture(Function<List<String>, Job> machine, String device, String filter, Path file) {
    this.file = file;
    List<String> command = new ArrayList<>(List.of(Tool.TCPDUMP.require().toString()));
    command.addAll(List.of("-nU", "--immediate-mode", "-s", "2048", "-Z", "root", "-i", device));
    command.addAll(List.of("-w", file.toString(), filter));
    tcpdump = machine.apply(command);
    Wait.until(
        "tcpdump to listen", () -> tcpdump.output().contains("listening on") || !tcpdump.running());
    if (!tcpdump.running()) {
      throw Refusal.failed(tcpdump.output().strip());
    }
  }

  /** Ends the recording, and gives its pcap file, which goes with the lab. */
  public Path stop() {
    tcpdump.stop();
    return file;
  }

  /**
   * Ends the recording, and gives a line for each frame that matches a tshark display filter: the
   * named fields between tabs, or without any tshark's summary.
   */
  public List<String> tshark(String displayFilter, String... fields) {
    List<String> command = new ArrayList<>(List.of(Tool.TSHARK.require().toString()));
    command.addAll(List.of("-n", "-r", stop().toString(), "-Y", displayFilter));
    if (fields.length > 0) {
      command.addAll(List.of("-T", "fields"));
    }
    for (String field : fields) {
      command.addAll(List.of("-e", field));
    }
    return Job.run(command, Map.of()).checked().lines().toList();
  }

  @Override
  public void close() {
    stop();
  }
}
