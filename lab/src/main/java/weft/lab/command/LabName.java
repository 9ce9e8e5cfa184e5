package weft.lab.command;

import picocli.CommandLine.Option;
import weft.app.control.ControlClient;
import weft.app.control.Json;
import weft.core.report.Refusal;
import weft.core.report.Request;
import weft.lab.mesh.Site;
import weft.lab.system.Rootless;

/** The {@code --name} option, and the way to the lab of that name. */
final class LabName {
  @Option(
      names = "--name",
      paramLabel = "NAME",
      defaultValue = "${env:WEFT_LAB:-lab}",
      description = "Which lab. Default: $WEFT_LAB, else \"lab\".")
  private String name = "";

  Site site() {
    return new Site(name);
  }

  /** The lab, which must be up. */
  Site running() {
    if (site().owner().isEmpty()) {
      throw Refusal.failed(
          "no lab named \""
              + name
              + "\" is up; start it with 'weft lab up', or see 'weft lab list'"
              + (Rootless.outside() ? "; root's labs need sudo" : ""));
    }
    return site();
  }

  /** Has the lab's keeper carry out a request, and prints its answer. */
  void print(Request request, boolean json) {
    ControlClient keeper = new ControlClient(Keeper.socket(running()));
    System.out.print(json ? Json.pretty(keeper.call(request)) + "\n" : keeper.text(request));
  }
}
