package weft.app.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class RepeatedKeysTest {
  private static final String TWO_FLOWS = "{\"sock_bufsize\": 1, \"sock_bufsize\": 2}";

  @Test
  void onlyToolsMayRepeatAKey() {
    assertThat(Json.parseRepeating(TWO_FLOWS).get("sock_bufsize").number()).isEqualTo(2);
    assertThatThrownBy(() -> Json.parse(TWO_FLOWS)).hasMessageContaining("sock_bufsize");
  }
}
