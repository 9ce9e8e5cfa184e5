package weft.it.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class AodvDifferentialTest {
  @Test
  @Timeout(value = 1, unit = TimeUnit.DAYS)
  void aMixedMeshLoopsAndLosesRoutesNoLongerThanAodvAlone() {
    AodvNode.program();
    Differential result = Differential.run(new Ns3Aodv());
    assertThat(result.mixed().looping()).isLessThanOrEqualTo(result.pure().looping());
    assertThat(result.mixed().unreachable()).isLessThanOrEqualTo(result.pure().unreachable());
  }
}
