package weft.app.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Set;
import weft.core.settings.SettingsException;

/** Reads a HOCON file. It may include other files, and nothing else. */
public final class ConfigFile {
  private static final int MAX_FILES = 64;

  private final Set<String> named;
  private int files;

  private ConfigFile(Set<String> named) {
    this.named = named;
  }

  /**
   * The file's tree with its substitutions made; any trouble is a {@link SettingsException}.
   *
   * @param named the sections whose keys are names of the user's choice, such as "interfaces"
   */
  public static Config read(Path file, Set<String> named) {
    try {
      return new ConfigFile(named).parse(file, UserFiles.read(file), "").resolve();
    } catch (IOException unreadable) {
      throw new SettingsException(
          "cannot read " + file + ": " + UserFiles.reason(unreadable) + "; check that path");
    } catch (ConfigException unresolved) {
      throw SyntaxErrors.explain(file, "", unresolved);
    } catch (StackOverflowError tooDeep) {
      throw new SettingsException(
          file + ": brackets are nested too deeply; is this the right file?");
    }
  }

  private Config parse(Path file, String text, String section) {
    if (text.indexOf('\0') >= 0) {
      throw new SettingsException(file + ": this is not a text file; name a configuration file");
    }
    DottedNames names = new DottedNames(text, section, named);
    try {
      return ConfigFactory.parseString(
          names.text(),
          ConfigParseOptions.defaults()
              .setOriginDescription(file.toString())
              .setIncluder(new Includes(file, names)));
    } catch (ConfigException malformed) {
      throw SyntaxErrors.explain(file, text, malformed);
    }
  }

  private final class Includes
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    private final Path from;
    private final DottedNames names;

    Includes(Path from, DottedNames names) {
      this.from = from;
      this.names = names;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String name) {
      if (name.matches("(?s)[A-Za-z][A-Za-z0-9+.-]*:.*")) {
        throw refused(name, "only files can be included; copy it here and name its path");
      }
      if (++files >= MAX_FILES) {
        throw refused(name, "over " + MAX_FILES + " files are included; does one include itself?");
      }
      try {
        Path file = from.resolveSibling(name);
        return parse(file, UserFiles.readRegular(file), names.sectionIncluding(name)).root();
      } catch (IOException unreadable) {
        throw refused(name, UserFiles.reason(unreadable) + "; check that path");
      } catch (InvalidPathException impossible) {
        throw refused(name, "this cannot name a file; check that path");
      }
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File file) {
      return include(context, file.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
      return include(context, url.toExternalForm());
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String name) {
      return include(context, "classpath:" + name);
    }

    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    private SettingsException refused(String name, String causeAndCure) {
      return new SettingsException(from + ": include \"" + name + "\": " + causeAndCure);
    }
  }
}
