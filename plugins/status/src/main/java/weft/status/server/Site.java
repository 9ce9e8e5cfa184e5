package weft.status.server;

import java.util.List;
import java.util.Map;

/** What a server serves. It is asked on one thread, which may block. */
public interface Site extends AutoCloseable {
  /** The answer for a decoded path, with the parameters of its query. The caller closes it. */
  Answer answer(String path, Map<String, List<String>> query);

  /** Whether, as in olsrd, a bare line is a request too, and any web page may read the answer. */
  default boolean likeOlsrd() {
    return true;
  }

  @Override
  default void close() {}
}
