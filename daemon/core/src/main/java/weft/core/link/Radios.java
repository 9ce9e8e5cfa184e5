package weft.core.link;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import weft.core.net.Radio;
import weft.core.spectrum.Reading;

/** The mesh interfaces as the modes and the other nodes see them. */
final class Radios {
  /** How the advertised radios have changed. */
  enum Change {
    NONE,
    BUSY_TIME,
    OTHER
  }

  private List<Radio> advertised = List.of();

  /** An interface with its present readings. Those of one physical radio share its lowest ID. */
  static Radio of(MeshInterface local, List<MeshInterface> all) {
    String name = local.hardware();
    int hardware =
        all.stream()
            .filter(other -> name != null && Objects.equals(name, other.hardware()))
            .mapToInt(MeshInterface::id)
            .reduce(local.id(), Math::min);
    int busy =
        local
            .reading(Reading.Busy.class)
            .map(sample -> (int) Math.round(100 * sample.reading().fraction()))
            .orElse(Radio.UNKNOWN);
    return new Radio(
        local.id(),
        local.type(),
        local.channel(),
        hardware,
        busy,
        local.inRegion(),
        local.silenced(),
        local.device().linkLocal());
  }

  /** The running interfaces, with damped readings. */
  List<Radio> advertised() {
    return advertised;
  }

  Change refresh(List<MeshInterface> all, boolean withBusyTime) {
    Map<Integer, Radio> told = new HashMap<>();
    advertised.forEach(radio -> told.put(radio.id(), radio));
    List<Radio> radios = new ArrayList<>();
    boolean urgent = false;
    for (MeshInterface local : all) {
      if (local.running()) {
        Radio now = of(local, all);
        Radio before = told.getOrDefault(now.id(), Radio.FOREIGN);
        int busy = withBusyTime ? now.busyPercent() : Radio.UNKNOWN;
        urgent |= !now.withBusyPercent(before.busyPercent()).equals(before);
        radios.add(now.withBusyPercent(Advertised.followBusy(before.busyPercent(), busy)));
      }
    }
    if (radios.equals(advertised)) {
      return Change.NONE;
    }
    advertised = List.copyOf(radios);
    return urgent ? Change.OTHER : Change.BUSY_TIME;
  }
}
