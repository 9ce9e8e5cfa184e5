package weft.lab.demo;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.settings.Spelling;
import weft.lab.mesh.Site;
import weft.lab.system.Packages;
import weft.lab.system.Tool;
import weft.lab.system.Wait;

@Command(
    name = "demo",
    description = "Start a small virtual mesh, show what a mode does, and clean up.")
final class DemoCommand implements Runnable {
  @Parameters(paramLabel = "MODE", arity = "0..1", description = "Default: olsr.")
  private String mode = "olsr";

  @Option(names = "--list", description = "List the demos.")
  private boolean list;

  @Override
  public void run() {
    Map<String, Demo> demos = new LinkedHashMap<>();
    ServiceLoader.load(Demo.class).forEach(demo -> demos.put(demo.mode(), demo));
    if (list) {
      Report report = new Report();
      demos.forEach(
          (name, demo) -> report.addRow("demos").put("mode", name).put("shows", demo.summary()));
      System.out.print(report.toText());
      return;
    }
    Demo demo = demos.get(mode.toLowerCase(Locale.ROOT));
    if (demo == null) {
      throw Refusal.usage(
          "there is no demo \"" + mode + "\"; " + Spelling.cure(mode, demos.keySet()));
    }
    Site.gainPrivilege();
    Packages.provide(
        Stream.concat(Tool.BASICS.stream(), demo.tools().stream()).toList(), System.out);
    try {
      demo.run(new Stage(System.out));
    } catch (RuntimeException failure) {
      Wait.ifExiting();
      throw failure;
    }
    System.out.println(
        "\nThe mesh is gone. 'weft demo --list' has more; 'weft lab --help' builds your own.");
  }
}
