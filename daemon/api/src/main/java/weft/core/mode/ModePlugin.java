package weft.core.mode;

import weft.core.settings.Settings;

/** A routing mode, found by {@link java.util.ServiceLoader}. */
public interface ModePlugin {
  /** The value of {@code mode} that selects it, and the key of its section of the settings. */
  String name();

  /** Checks its section, which is empty if its {@code reference.conf} has none. */
  Setup configure(Settings section);

  /** A mode with its settings read. */
  interface Setup {
    /** What the mode needs measured, and what its nodes must agree on. */
    Traits traits();

    /** Called once the router has its identity. */
    Mode start(ModeHost host);
  }
}
