package weft.app.cli;

import com.typesafe.config.Config;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.app.config.UserFiles;
import weft.app.olsrd.Translation;
import weft.core.config.Catalog;
import weft.core.report.Refusal;

@Command(
    name = "import",
    description = "Print the equivalent of an olsrd.conf, and list what cannot be carried over.")
final class ImportCommand implements Runnable {
  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "olsrd's configuration. Default: /etc/olsrd/olsrd.conf.")
  private Path file = Path.of("/etc/olsrd/olsrd.conf");

  @Option(
      names = {"-i", "--interface"},
      paramLabel = "NAME",
      description = "An interface that olsrd is given with -i. May be repeated.")
  private List<String> interfaces = new ArrayList<>();

  @Override
  public void run() {
    Config defaults = Catalog.load(ImportCommand.class.getClassLoader()).defaults();
    Translation result = Translation.of(file.toString(), read(), interfaces, defaults);
    System.out.print(result.text());
    result.blocking().forEach(line -> System.err.println("weft: olsrd will not peer: " + line));
    result.dropped().forEach(line -> System.err.println("weft: not carried over: " + line));
    if (!result.complete()) {
      System.err.println(
          "weft: the file names no interface; fill in the marked line, or add --interface NAME");
    }
  }

  private String read() {
    try {
      return UserFiles.read(file);
    } catch (IOException unreadable) {
      throw Refusal.usage(
          "cannot read " + file + ": " + UserFiles.reason(unreadable) + "; name olsrd's file");
    }
  }
}
