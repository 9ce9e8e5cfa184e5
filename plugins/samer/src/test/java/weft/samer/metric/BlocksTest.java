package weft.samer.metric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import weft.core.graph.Arc;
import weft.core.net.Channel;
import weft.core.net.LinkMetrics;
import weft.core.net.LinkType;
import weft.core.net.Radio;
import weft.core.net.Rate;

class BlocksTest {
  @Test
  void throughputIsFreeTimeTimesRateTimesDelivery() {
    // 20% and 40% lost: 1 − p_loss = 0.48. The busier end leaves 25%.
    LinkMetrics link = new LinkMetrics(204, 153, 100, 10_000_000, 0, 0);

    assertThat(Blocks.throughputBps(Blocks.freePercent(30, 75), link)).isEqualTo(1_200_000);
  }

  @Test
  void anUnknownChannelIsIdleAndAFullOneIsNarrowButUsable() {
    assertThat(Blocks.freePercent(Radio.UNKNOWN, Radio.UNKNOWN)).isEqualTo(100);
    assertThat(Blocks.freePercent(100, Radio.UNKNOWN)).isEqualTo(5);
  }

  @Test
  void aCostFactorNarrowsALink() {
    assertThat(Blocks.idleBps(new LinkMetrics(255, 255, 2000, 100_000_000, 0, 0)))
        .isEqualTo(5_000_000);
  }

  @Test
  void aPrimaryUserAtEitherEndRemovesTheBlock() {
    Arc open = arc(radio(1, 1, 1, false), radio(1, 1, 1, false), 2);
    Arc here = arc(radio(2, 6, 2, true), radio(2, 6, 2, false), 54);
    Arc there = arc(radio(3, 11, 3, false), radio(3, 11, 3, true), 54);

    assertThat(Blocks.usable(List.of(here, open, there), false)).containsExactly(open);
  }

  @Test
  void overlappingChannelsAndSharedRadiosCountOnce() {
    Arc best = arc(radio(1, 1, 1, false), radio(1, 1, 1, false), 54);
    Arc overlapping = arc(radio(2, 3, 2, false), radio(2, 3, 2, false), 24);
    Arc sameRadioThere = arc(radio(3, 36, 3, false), radio(3, 36, 1, false), 24);
    Arc apart = arc(radio(4, 11, 4, false), radio(4, 11, 4, false), 6);

    assertThat(Blocks.usable(List.of(apart, overlapping, best, sameRadioThere), false))
        .containsExactly(best, apart);
  }

  private static Radio radio(int id, int channel, int hardware, boolean primary) {
    return new Radio(
        id, LinkType.WIRELESS, Channel.ofNumber(channel), hardware, 0, false, primary, null);
  }

  private static Arc arc(Radio from, Radio to, double mbit) {
    LinkMetrics metrics = LinkMetrics.clean(Rate.mbit(mbit));
    return new Arc(0, 1, from, to, metrics, metrics, LinkMetrics.ETX_ONE);
  }
}
