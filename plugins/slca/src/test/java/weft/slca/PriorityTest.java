package weft.slca;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import weft.core.report.Row;
import weft.core.virtual.DataPacket;

class PriorityTest {
  private static final int AF41 = 34;

  private final PaperMesh paper = new PaperMesh(1, "");
  private final DataPacket stream = paper.packet("S", "D", 40_000, 5004).withSize(1250);

  private int arrivesWith(String from, DataPacket packet) {
    return paper.mesh.send(paper.node(from), packet).packet().dscp();
  }

  /** Of 10 s of the stream at 2 Mbit/s, which are 2,000 packets. */
  private int markedPackets() {
    int marked = 0;
    for (int i = 0; i < 2000; i++) {
      marked += arrivesWith("S", stream) == AF41 ? 1 : 0;
      paper.run(0.005);
    }
    return marked;
  }

  @Test
  void bothDirectionsOfTheFlowAreMarkedWhileItIsReserved() {
    Row reservation = paper.start().reserve("3");
    assertThat(arrivesWith("S", stream)).isEqualTo(AF41);
    assertThat(arrivesWith("D", paper.packet("D", "S", 5004, 40_000))).isEqualTo(AF41);
    assertThat(arrivesWith("S", paper.packet("S", "D", 40_000, 80))).isZero();

    paper.node("3").command(PaperMesh.about("remove", reservation));
    paper.run(1);
    assertThat(arrivesWith("S", stream)).isZero();
  }

  @Test
  void aSendersHigherDscpStaysAndALowerOneIsRaised() {
    paper.start().reserve("S");
    assertThat(arrivesWith("S", stream.withDscp(46))).isEqualTo(46);
    assertThat(arrivesWith("S", stream.withDscp(10))).isEqualTo(AF41);
  }

  /** 1 Mbit/s is 100 packets a second, and the bucket starts with a second's worth and a packet. */
  @Test
  void onlyTheReservedRateIsMarkedThoughRelaysAndAWiderReservationHaveRoom() {
    paper.start().reserve("S", "rate=3M");
    paper.reserve("S", "rate=1M", "sport=40000");
    assertThat(markedPackets()).isBetween(1100, 1101);
  }

  @Test
  void aFlowThatSendsExactlyItsRateIsMarkedThroughout() {
    paper.start().reserve("S", "rate=2M");
    assertThat(markedPackets()).isEqualTo(2000);
  }

  @Test
  void aNodeChangesItsDscpOrTurnsItOffAndKeepsThePath() {
    paper.start().reserve("S");
    paper.node("S").reconfigure(PaperMesh.MODE + "slca.dscp = 46");
    paper.run(1);
    assertThat(arrivesWith("S", stream)).isEqualTo(46);

    paper.node("S").reconfigure(PaperMesh.MODE + "slca.dscp = 0");
    paper.run(1);
    assertThat(arrivesWith("S", stream)).isZero();
    assertThat(paper.withRules()).isEqualTo("S24D");
  }
}
