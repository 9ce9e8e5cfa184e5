package weft.lab.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.core.net.Channel;
import weft.core.settings.Settings;

class WifiSettingsTest {
  private static Topology read(String text) {
    return TopologySettings.read(Settings.of(ConfigFactory.parseString(text)));
  }

  @Test
  void aFileSaysWhatTheSameCallsSay() {
    Topology read =
        read(
            """
            fading = 2 Hz
            links = [
              { between = [a, b], channel = 36, snr = 22 dB, backward.snr = -3.5 }
              { between = [b, c], loss = 10% }
            ]
            channels { 36 { foreign = 30%, near = [a] } }
            """);
    Channel channel = Channel.ofNumber(36);
    assertThat(read)
        .isEqualTo(
            Topology.empty()
                .link(Link.radio("a", "b", 36).snr(22).backward(way -> way.snr(-3.5)))
                .link(Link.radio("b", "c", 1).loss(0.1))
                .wifi(air -> air.fading(2).foreign(channel, 0.3, "a")));
    assertThat(read.wifiChannels()).containsExactly(channel);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          links = [{ between = [a, b], snr = loud }]                     | is not a number of dB
          links = [{ between = [a, b], snr = 200 }]                      | from -10 to 80 dB
          links = [{ between = [a, b], snr = 20, loss = 1% }]            | set only the SNR
          links = [{ between = [a, b], snr = 20, type = wired }]         | only a wireless link has an SNR
          links = [{ between = [a, b], forward.snr = 20 }]               | needs an snr each way
          shape = line3, links = [{ between = [n1, n2], snr = 20 }]      | between n2 and n3 needs an snr
          shape = line2, defaults.snr = 20, channels.1.airtime = 1M      | remove the airtime
          shape = line2, defaults.snr = 20, fading = 500                 | from 0 to 100 Hz
          shape = line2, fading = 2                                      | need 802.11
          shape = line2, channels.1.foreign = 30%                        | need 802.11
          shape = line2, channels { 1 { foreign = 30%, near = [n3] } }   | there is no node "n3"
          """)
  void aMistakeIsNamed(String text, String message) {
    assertThatThrownBy(() -> read(text).wifiChannels()).hasMessageContaining(message);
  }
}
