package weft.app.hosts;

import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import weft.core.settings.Settings;

/** The {@code hosts} section. */
public record HostsSettings(Path file, String suffix) {
  private static final Pattern NAME =
      Pattern.compile("(?![0-9.]+$)(?!.*\\.\\.)[A-Za-z0-9][A-Za-z0-9._-]{0,126}");

  static Optional<HostsSettings> read(Settings section) {
    String suffix = section.get("suffix", HostsSettings::suffix);
    return section
        .optional("file", HostsSettings::file)
        .map(file -> new HostsSettings(file, suffix));
  }

  /** Whether a text is one word of a hosts file, and could not be taken for an address. */
  public static boolean isHostName(String text) {
    return NAME.matcher(text).matches();
  }

  /** Empty, or a domain with a dot before it. */
  public static String suffix(String text) {
    String domain = text.replaceFirst("^\\.", "");
    if (!domain.isEmpty() && !isHostName(domain)) {
      throw new IllegalArgumentException(
          "not a domain; write one like \".mesh\", or \"\" for none");
    }
    return domain.isEmpty() ? "" : "." + domain;
  }

  private static Path file(String text) {
    Path file = Path.of(text).normalize();
    if (!file.isAbsolute() || file.getNameCount() == 0 || file.equals(Path.of("/etc/hosts"))) {
      throw new IllegalArgumentException(
          "Weft replaces this file whole; write the full path of one of its own, like"
              + " \"/run/weft/hosts/mesh\"");
    }
    return file;
  }
}
