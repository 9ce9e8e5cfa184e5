package weft.status.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import java.net.InetSocketAddress;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.settings.Settings;
import weft.core.settings.SettingsException;

class ListeningTest {
  private static Listening read(String listen) {
    return Listening.read("http", Settings.of(ConfigFactory.parseString("listen = " + listen)));
  }

  @ParameterizedTest
  @CsvSource({
    "8080, 127.0.0.1",
    "'\" LocalHost:8080 \"', 127.0.0.1",
    "'\"0.0.0.0:8080\"', 0.0.0.0",
    "'[\"[::1]:8080\", \"[::1]:8080\"]', ::1"
  })
  void readsTheUsualForms(String written, String address) {
    assertThat(read(written).addresses()).containsExactly(new InetSocketAddress(address, 8080));
  }

  @ParameterizedTest
  @ValueSource(strings = {"10.0.0.1", "router:80", ":80", "::1:80", "1.2.3.4:70000", "0", "on", ""})
  void namesTheKeyAndTheCure(String written) {
    assertThatThrownBy(() -> read("\"" + written + "\""))
        .isInstanceOf(SettingsException.class)
        .hasMessageContainingAll("listen: ", "; write ");
  }
}
