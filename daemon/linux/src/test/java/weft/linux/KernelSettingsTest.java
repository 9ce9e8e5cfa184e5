package weft.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.core.settings.SettingsException;

class KernelSettingsTest {
  @Test
  void otherSpellingsReadAlike() {
    assertThat(Node.settings("table = MAIN, mark-mask = 0XFF000000, nftables = Yes"))
        .isEqualTo(Node.settings("table = 254, mark-mask = 4278190080"))
        .isEqualTo(Node.settings(""));
  }

  @ParameterizedTest
  @CsvSource({
    "protocol = 4, from 5 to 255",
    "table = local, write main",
    "table = 255, write main",
    "table = 0, from 1",
    "table = 9000, raise kernel.table-offset",
    "rule-priority = 32766, to 32765",
    "mark-mask = 0xf0f0, eight adjacent bits",
    "mark-mask = 0, eight adjacent bits",
    "mark-mask = 8556380160, eight adjacent bits",
    "capture-device = a-name-of-16-chars, up to 15",
    "metrik = 1, did you mean"
  })
  void aWrongValueIsRefusedWithItsKeyAndTheCure(String line, String cure) {
    assertThatThrownBy(() -> Node.settings(line))
        .isInstanceOf(SettingsException.class)
        .hasMessageContainingAll("kernel." + line.split(" ")[0], cure);
  }
}
