package weft.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;
import weft.app.cli.Commands;
import weft.app.config.SettingsPage;
import weft.core.config.Catalog;

/** Writes what belongs under {@code share/}, from the commands and settings that are there. */
public final class Documents {
  private Documents() {}

  /** The one argument is the folder. */
  public static void main(String[] arguments) throws IOException {
    Path share = Path.of(arguments[0]);
    SettingsPage keys =
        new SettingsPage(Catalog.load(Documents.class.getClassLoader()).defaults().root());
    CommandLine tree = Commands.tree();
    write(share.resolve("man/man8/weft.8"), ManualPages.commands(tree.getCommandSpec()));
    write(share.resolve("man/man5/weft.conf.5"), ManualPages.settings(keys.toText("")));
    // The shell reads the script; nobody runs it.
    write(
        share.resolve("bash-completion/completions/weft"),
        AutoComplete.bash("weft", tree).replaceFirst("^#!.*\n", ""));
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }
}
