package weft.app.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import weft.app.control.Json;
import weft.app.doctor.Doctor;
import weft.app.doctor.Findings;
import weft.app.plugin.SocketOption;

@Command(
    name = "doctor",
    description = {
      "Name what keeps this node from routing. This changes nothing, and works without a daemon.",
      "The exit code is 1 if there is a problem."
    })
final class DoctorCommand implements Callable<Integer> {
  @Mixin private SourceOptions options = new SourceOptions();
  @Mixin private SocketOption socket = new SocketOption();

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public Integer call() {
    Findings findings = Doctor.examine(options.given(), socket::clientOr);
    System.out.print(json ? Json.pretty(findings.toJson()) + "\n" : findings.toText());
    return findings.healthy() ? 0 : 1;
  }
}
