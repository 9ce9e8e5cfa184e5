package weft.libra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.core.settings.SettingsException;

class SettingsTest {
  @Test
  void theDefaultsAreThePapers() {
    assertThat(Domain.settings("").weights()).isEqualTo(new Weights(0, 500, 300, 600));
    assertThat(Domain.settings("").twoHop()).isFalse();
  }

  @Test
  void w3FollowsW2OverThePapersRange() {
    assertThat(Domain.settings("w2 = 0.3, two-hop = on").weights().w3()).isEqualTo(180);
    assertThat(Domain.settings("w2 = 5, two-hop = on").weights().w3()).isEqualTo(3000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          w1 = -0.1              | libra.w1: -0.1 is out of range; write a number from 0 to 100
          w1 = 0.5               | libra.w1: LIBRA needs w1 < w2, because
          w2 = 0                 | libra.w2: LIBRA needs w1 < w2, because
          w3 = 0.5               | libra.w3: LIBRA needs w3 < w2, because
          w3 = 0.7               | but 0.7 is not below 0.5; lower w3 or raise w2
          w3 = 0                 | libra.w3: LIBRA needs w1 < w3, because
          w1 = 0.4, two-hop = on | libra.w1: LIBRA needs w1 < w3, because
          w4 = 0                 | libra.w4: LIBRA needs 0 < w4, because
          w2 = 0.5004            | libra.w2: a weight has at most three decimals
          w2 = NaN               | libra.w2: "NaN" is not a number
          stamps = [3]           | libra.stamps: the two-hop form needs 2 to 16 different
          stamps = [3, 3]        | libra.stamps: the two-hop form needs 2 to 16 different
          stamps = [0, 3]        | libra.stamps: 0 is out of range
          two-hops = on          | did you mean
          """)
  void badSettingsAreRefusedWithTheReason(String config, String message) {
    assertThatThrownBy(() -> Domain.settings(config))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(message);
  }

  @Test
  void onlySettingsThatChangeRoutesSplitADomain() {
    String plain = parameters("");
    assertThat(parameters("w2 = 0.50, w3 = 0.1, stamps = [1, 2]")).isEqualTo(plain);
    assertThat(
            new String[] {
              plain,
              parameters("w1 = 0.1"),
              parameters("w2 = 0.6, w4 = 0.6"),
              parameters("w4 = 1"),
              parameters("two-hop = on"),
              parameters("two-hop = on, w3 = 0.1"),
              parameters("two-hop = on, stamps = [1, 2]")
            })
        .doesNotHaveDuplicates();
  }

  private static String parameters(String config) {
    return Domain.settings(config).traits().parameters();
  }
}
