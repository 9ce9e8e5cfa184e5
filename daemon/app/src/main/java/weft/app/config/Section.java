package weft.app.config;

import com.typesafe.config.Config;
import org.jspecify.annotations.Nullable;

/** What a plugin made of its section, with the section, so that a reload can tell if it changed. */
public record Section<T>(Config written, T value) {
  public boolean sameAs(@Nullable Section<?> other) {
    return other != null && written.equals(other.written);
  }
}
