package weft.core.router;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import weft.core.net.Address;
import weft.core.net.Datagram;
import weft.core.net.Rate;
import weft.core.time.Nanos;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualMesh;

/** One queue that every frame passes whatever the range, as on a channel of the lab. */
final class SharedChannel {
  private static final int FRAME_OVERHEAD_BYTES = 42;
  private static final int QUEUE_BYTES = 32 * 1514;

  private final VirtualMesh mesh;
  private final SplittableRandom random;
  private final Map<VirtualInterface, List<VirtualInterface>> inRange = new HashMap<>();
  private Rate rate;
  private double loss;
  private long freeAt;
  private long offeredBytes;

  SharedChannel(VirtualMesh mesh, long seed, Rate rate, double loss) {
    this.mesh = mesh;
    this.random = new SplittableRandom(seed);
    this.rate = rate;
    this.loss = loss;
    mesh.onDatagram(this::carry);
  }

  void link(VirtualInterface a, VirtualInterface b) {
    mesh.link(a, b).only(datagram -> false);
    inRange.computeIfAbsent(a, absent -> new ArrayList<>()).add(b);
    inRange.computeIfAbsent(b, absent -> new ArrayList<>()).add(a);
  }

  void rate(Rate changed) {
    rate = changed;
  }

  void loss(double changed) {
    loss = changed;
  }

  /** Runs the mesh, and gives the bit/s that it offered meanwhile. */
  double offeredOver(int seconds) {
    long before = offeredBytes;
    mesh.run(Meshes.seconds(seconds));
    return 8.0 * (offeredBytes - before) / seconds;
  }

  private void carry(VirtualInterface from, Datagram datagram) {
    int bytes = datagram.payload().length() + FRAME_OVERHEAD_BYTES;
    offeredBytes += bytes;
    if (freeAt - mesh.now() > airtime(QUEUE_BYTES - bytes)) {
      return;
    }
    freeAt = Math.max(freeAt, mesh.now()) + airtime(bytes);
    List<VirtualInterface> hearers =
        inRange.getOrDefault(from, List.of()).stream()
            .filter(to -> List.of(Address.BROADCAST, to.address()).contains(datagram.peer()))
            .filter(to -> random.nextDouble() >= loss)
            .toList();
    mesh.scheduler()
        .timer(() -> hearers.forEach(to -> to.deliver(from.address(), datagram)))
        .at(freeAt);
  }

  private long airtime(int bytes) {
    return 8L * bytes * Nanos.SECOND / rate.bitsPerSecond();
  }
}
