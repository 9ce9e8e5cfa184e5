package weft.pcap;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import weft.app.control.Json;
import weft.core.report.Refusal;
import weft.core.wire.Dissector;
import weft.pcap.capture.Capture;
import weft.pcap.frame.LinkLayer;

/** Prints the routing messages in a capture file or on an interface. */
@Command(
    name = "decode",
    description = "Print the routing messages in a capture or on an interface.")
final class DecodeCommand implements Callable<Integer> {
  private static final int WHOLE_FRAME_BYTES = 65_535;

  @Parameters(
      paramLabel = "FILE|IFACE",
      description = "A pcap or pcapng file, - for the standard input, an interface, or any.")
  private String origin = "";

  @Option(names = "--json", description = "Print one JSON object per message and line.")
  private boolean json;

  @Option(names = "--count", paramLabel = "N", description = "Stop after N messages.")
  private long count = Long.MAX_VALUE;

  @Spec private @Nullable CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    if (count < 1) {
      throw Refusal.usage("--count " + count + " would print nothing; write 1 or more");
    }
    boolean live = isInterface();
    try (Capture capture =
        live ? Capture.ofInterface(origin, WHOLE_FRAME_BYTES) : Capture.ofFile(origin)) {
      print(capture, live);
    } catch (IOException failure) {
      throw Refusal.failed(String.valueOf(failure.getMessage()));
    }
    return 0;
  }

  private boolean isInterface() {
    File file = new File(origin);
    if (origin.equals("-") || (file.exists() && !file.isDirectory())) {
      return false;
    }
    if (!origin.matches("[^\\s/]{1,15}") || origin.matches("(?i).*\\.p?cap(ng)?")) {
      throw Refusal.usage("\"" + origin + "\" is no file; name a capture file or an interface");
    }
    return true;
  }

  private void print(Capture capture, boolean live) throws IOException, InterruptedException {
    LinkLayer layer =
        LinkLayer.of(capture.linkType())
            .orElseThrow(
                () ->
                    new IOException(
                        origin
                            + " has link type "
                            + capture.linkType()
                            + "; capture on Ethernet, Wi-Fi, a tunnel or \"any\""));
    CommandLine console = Objects.requireNonNull(spec).commandLine();
    PrintWriter out = console.getOut();
    Decoder decoder = new Decoder(layer, ServiceLoader.load(Dissector.class));
    long frames = 0;
    long printed = 0;
    // The reader of a pipe may leave, as head does.
    while (printed < count && !out.checkError() && !System.out.checkError()) {
      Capture.Frame frame = capture.next();
      if (frame == null && !live) {
        break;
      }
      if (frame != null) {
        List<Decoder.Line> lines = decoder.decode(++frames, frame);
        for (int i = 0; i < lines.size() && printed < count; i++, printed++) {
          out.println(json ? Json.line(lines.get(i).toJson()) : lines.get(i).toText());
        }
      }
    }
    if (printed == 0) {
      console
          .getErr()
          .println(
              "no routing message in " + frames + " frames; encrypted Wi-Fi frames cannot be read");
    }
  }
}
