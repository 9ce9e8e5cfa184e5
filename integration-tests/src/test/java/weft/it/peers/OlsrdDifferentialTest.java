package weft.it.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import weft.it.support.Needs;
import weft.lab.system.Tool;

class OlsrdDifferentialTest {
  @Test
  @Timeout(value = 1, unit = TimeUnit.DAYS)
  void aMixedMeshLoopsAndLosesRoutesNoLongerThanOlsrdAlone() {
    Needs.tools(Tool.OLSRD);
    Differential result = Differential.run(new Olsrd());
    assertThat(result.mixed().looping() + result.mixed().unreachable())
        .isLessThanOrEqualTo(result.pure().looping() + result.pure().unreachable());
  }
}
