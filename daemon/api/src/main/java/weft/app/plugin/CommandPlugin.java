package weft.app.plugin;

/** A top-level command, found by {@link java.util.ServiceLoader}. */
public interface CommandPlugin {
  /** The word after {@code weft}. */
  String name();

  /**
   * A new picocli command object; it is asked for only when needed, which keeps start-up short. A
   * command reports trouble by throwing a {@link weft.core.report.Refusal} or a {@link
   * weft.core.settings.SettingsException}, which become one line and an exit code.
   */
  Object command();
}
