package weft.core.flood;

import java.util.Collections;
import weft.core.link.Link;
import weft.core.net.Address;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;

/**
 * Finds the largest packet that one link carries, by bisection, and warns if that is less than the
 * interface's MTU. Its probes are pulls of an empty range, which every release answers. Each is
 * followed by a small one, which tells a size that vanishes from a link that loses packets.
 */
final class SizeCheck {
  /** The request numbers from here on are this class's: one for each size, in entries. */
  static final int FIRST_REQUEST = 0x8000;

  /** Whatever its loss, a link passes so many small probes and no large one once in a million. */
  private static final int EVIDENCE = 20;

  private static final int MOST_TRIES = 4 * EVIDENCE;
  private static final long PAUSE = 50 * Nanos.MILLISECOND;
  private static final int MTU_OVERHEAD_BYTES = 28;

  private final Node node;
  private final Link link;
  private final Runnable ended;
  private final Timer next;
  private final int full;

  // Sizes count the entries of a pull.
  private int passes = ProbeCodec.MAX_HELD;
  private int fails;
  private int size;
  private int tries;
  private int smallAnswers;

  /** {@code ended} runs when it has a result, or gives up. */
  SizeCheck(Node node, Link link, Runnable ended) {
    this.ended = ended;
    this.node = node;
    this.link = link;
    this.next = node.scheduler().timer(this::probe);
    full = (link.local().payloadLimit() - ProbeCodec.PULL_OVERHEAD_BYTES) / ProbeCodec.HELD_BYTES;
    fails = full + 1;
    size = full;
    next.after(0);
  }

  void answered(Link from, int request) {
    if (!from.equals(link) || !next.pending()) {
      return;
    }
    if (request == FIRST_REQUEST + size) {
      passes = size;
      bisect();
    } else if (request == FIRST_REQUEST && ++smallAnswers >= EVIDENCE) {
      fails = size;
      bisect();
    }
  }

  private void bisect() {
    size = (passes + fails) / 2;
    tries = 0;
    smallAnswers = 0;
    if (size <= passes) {
      next.cancel();
      ended.run();
      if (passes < full) {
        warn();
      }
    }
  }

  private void probe() {
    if (link.symmetric() && tries++ < MOST_TRIES) {
      send(size);
      send(0);
      next.after(PAUSE);
    } else {
      ended.run();
    }
  }

  private void send(int entries) {
    Probe.Held filler = new Probe.Held(Address.ANY, 0);
    link.send(
        new Probe.Pull(
            FIRST_REQUEST + entries,
            Address.ANY,
            Address.ANY,
            Collections.nCopies(entries, filler)));
  }

  private void warn() {
    int mtu = Math.min(1500, link.local().device().mtu());
    int signature = Math.max(0, mtu - MTU_OVERHEAD_BYTES - link.local().payloadLimit());
    int largest =
        MTU_OVERHEAD_BYTES
            + ProbeCodec.PULL_OVERHEAD_BYTES
            + passes * ProbeCodec.HELD_BYTES
            + signature;
    node.notices()
        .warn(
            "mtu",
            "packets of over about %d bytes to %s vanish, although the MTU allows %d; set the MTU to %d"
                .formatted(largest, link, mtu, largest));
  }
}
