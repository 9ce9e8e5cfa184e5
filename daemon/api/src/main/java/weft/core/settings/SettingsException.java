package weft.core.settings;

/** A mistake in what the user wrote. The message is one line with the place, cause and cure. */
public final class SettingsException extends RuntimeException {
  public SettingsException(String message) {
    super(message);
  }
}
