package weft.core.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import weft.core.net.Bytes;

class AdvertDeltaTest {
  @Property(tries = 300, seed = "1")
  void aDeltaRebuildsTheNewVersionByteForByte(@ForAll long seed) {
    Random random = new Random(seed);
    Advert first = Samples.advert(random);
    Advert thinned =
        first.withLinks(first.links().stream().filter(link -> random.nextBoolean()).toList());
    Bytes before = AdvertCodec.encode(first);
    Bytes less = AdvertCodec.encode(thinned);
    Bytes other = AdvertCodec.encode(Samples.advert(random));

    assertThat(overTheWire(AdvertDelta.between(1, 8, 7, before, less).orElseThrow()).apply(before))
        .isEqualTo(less);
    AdvertDelta.between(1, 8, 7, less, before)
        .ifPresent(delta -> assertThat(overTheWire(delta).apply(less)).isEqualTo(before));
    AdvertDelta.between(1, 8, 7, before, other)
        .ifPresent(delta -> assertThat(overTheWire(delta).apply(before)).isEqualTo(other));
  }

  private static AdvertDelta overTheWire(AdvertDelta delta) {
    assertThat(AdvertPart.decode(delta.encode())).as("as the first release reads it").isEmpty();
    return AdvertDelta.decode(delta.encode()).orElseThrow();
  }

  @Test
  void editsPastTheEndAndVersionsThatGoBackAreRefused() {
    Bytes edits = new WireWriter().u16(2).u16(3).u16(0).toBytes();
    Bytes four = new WireWriter().u32(0).toBytes();

    assertThatThrownBy(() -> new AdvertDelta(1, 8, 7, edits).apply(four))
        .isInstanceOf(Malformed.class);
    assertThatThrownBy(() -> AdvertDelta.decode(new AdvertDelta(1, 7, 8, edits).encode()))
        .isInstanceOf(Malformed.class);
  }
}
