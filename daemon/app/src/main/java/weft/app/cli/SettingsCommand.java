package weft.app.cli;

import com.typesafe.config.ConfigObject;
import java.nio.charset.StandardCharsets;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.app.config.SettingsPage;
import weft.core.config.Catalog;
import weft.core.report.Refusal;
import weft.core.settings.Spelling;

@Command(name = "settings", description = "List every setting with its default and its meaning.")
final class SettingsCommand implements Runnable {
  @Parameters(paramLabel = "KEY", arity = "0..1", description = "Only keys that start like this.")
  private String prefix = "";

  @Option(names = "--markdown", description = "Print all of them as a Markdown page.")
  private boolean markdown;

  @Override
  public void run() {
    ConfigObject defaults = Catalog.load(getClass().getClassLoader()).defaults().root();
    SettingsPage page = new SettingsPage(defaults);
    String text = markdown ? page.toMarkdown() : page.toText(prefix);
    if (text.isEmpty()) {
      throw Refusal.usage(
          "no key starts with \"" + prefix + "\"; " + Spelling.cure(prefix, defaults.keySet()));
    }
    System.out.writeBytes(text.getBytes(StandardCharsets.UTF_8));
    System.out.flush();
  }
}
