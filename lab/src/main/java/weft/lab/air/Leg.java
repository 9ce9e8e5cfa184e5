package weft.lab.air;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import weft.lab.system.Namespace;
import weft.lab.system.Script;
import weft.lab.topology.Direction;
import weft.lab.topology.Shaping;

/**
 * One direction of a link. Its nftables chain drops frames and names their traffic class; the
 * receiver's bridge port hands them through a delay line, if there is one, and then shapes them.
 */
final class Leg {
  private static final int LOSS_STEPS = 100_000;

  private final Namespace air;
  private final int number;
  private final String senderPort;
  private final String receiverPort;
  private Direction direction;
  private boolean cut;
  private @Nullable DelayLine delayLine;

  Leg(Namespace air, int number, String senderPort, String receiverPort, Direction direction) {
    this.air = air;
    this.number = number;
    this.senderPort = senderPort;
    this.receiverPort = receiverPort;
    this.direction = direction;
  }

  Direction direction() {
    return direction;
  }

  boolean isCut() {
    return cut;
  }

  void cut(boolean on) {
    cut = on;
  }

  String receiverPort() {
    return receiverPort;
  }

  /** Takes on new qualities, and gives the tc commands that set the rate. */
  List<String> change(Direction changed) {
    boolean lifted = direction.shaping() != null && changed.shaping() == null;
    boolean same = Objects.equals(direction.shaping(), changed.shaping());
    direction = changed;
    if (lifted) {
      return List.of("class del dev " + receiverPort + " classid " + trafficClass());
    }
    return same ? List.of() : shape();
  }

  List<String> shape() {
    Shaping shaping = direction.shaping();
    if (shaping == null) {
      return List.of();
    }
    return List.of(
        "class replace dev %s parent 1: classid %s htb rate %sbit burst %s cburst %s quantum 1514"
            .formatted(
                receiverPort,
                trafficClass(),
                shaping.rate().bitsPerSecond(),
                shaping.burstBytes(),
                shaping.burstBytes()),
        "qdisc replace dev %s parent %s bfifo limit %s"
            .formatted(receiverPort, trafficClass(), Air.queueBytes(shaping)));
  }

  /** The nft commands that bring the two ports into range. */
  List<String> declare() {
    return List.of(
        "add chain bridge air leg" + number,
        "add element bridge air range { \"%s\" . \"%s\" : goto leg%s }"
            .formatted(senderPort, receiverPort, number));
  }

  /** The nft commands that make the chain do what this leg now should. */
  List<String> rules() {
    String rule = "add rule bridge air leg" + number + " ";
    List<String> lines = new ArrayList<>(List.of("flush chain bridge air leg" + number));
    long lost = Math.round(direction.loss() * LOSS_STEPS);
    if (cut || lost == LOSS_STEPS) {
      lines.add(rule + "drop");
    } else if (lost > 0) {
      lines.add(rule + "numgen random mod " + LOSS_STEPS + " < " + lost + " drop");
    }
    lines.add(
        rule + (direction.delay().isZero() ? classify() : "meta mark set " + number) + " accept");
    return lines;
  }

  /** Sets the delay, and adds to the script what a first one needs. */
  void delay(Script script) {
    if (delayLine == null && !direction.delay().isZero()) {
      String tap = "delay" + number;
      delayLine = new DelayLine(Tap.ethernet(air, tap));
      script.ip(air, List.of("link set " + tap + " txqueuelen 5000 up"));
      script.nft(
          air,
          List.of(
              "add chain netdev air back%s { type filter hook ingress device %s priority 0; }"
                  .formatted(number, tap),
              "add rule netdev air back%s %s fwd to \"%s\""
                  .formatted(number, classify(), receiverPort)));
      script.nft(air, diversion());
    }
    if (delayLine != null) {
      delayLine.delay(direction.delay());
    }
  }

  private List<String> diversion() {
    return List.of(
        "add chain netdev air aside%s { type filter hook egress device %s priority 0; }"
            .formatted(number, receiverPort),
        "add rule netdev air aside%s meta mark %s fwd to \"delay%s\""
            .formatted(number, number, number));
  }

  /** Ends the delay line, and gives the nft commands that remove its chains. */
  List<String> closeDelayLine() {
    if (delayLine == null) {
      return List.of();
    }
    delayLine.close();
    delayLine = null;
    // Whether a chain outlives its device depends on the kernel; adding it first suits both.
    return List.of("back" + number, "aside" + number).stream()
        .map(chain -> "add chain netdev air %s; delete chain netdev air %s".formatted(chain, chain))
        .toList();
  }

  private String classify() {
    return "meta priority set \"" + trafficClass() + "\"";
  }

  private String trafficClass() {
    return "1:" + Integer.toHexString(number);
  }
}
