package weft.it.ship;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;

@Alongside
class CleanTest {
  @RegisterExtension static final Labs LABS = new Labs();

  @Test
  void itRemovesAKilledDaemonsRoutesAndNeitherALiveOnesNorAnyOthers() {
    Lab lab = LABS.build(Topology.empty().link("a", "b", 1));
    LabNode a = lab.node("a").configure("kernel.protocol = 99");
    a.sh("ip route add 10.90.0.0/24 dev ch1 proto 87");
    String state =
        "ip -4 route show table all; ip rule; ip nexthop; grep -r . /proc/sys/net/ipv4/conf";
    String before = a.sh(state);
    lab.startDaemons();
    a.awaitNextHop("b", "b");
    Wait.until("the state", () -> a.stateDir().resolve("kernel.state").toFile().exists());
    String[] clean = {"weft", "clean", "--config", a.configFile().toString()};

    assertThat(a.run(clean).stderr()).contains("weft is running");
    assertThat(a.kill().configure("").nextHop("b")).isEqualTo("b");

    assertThat(a.run(clean).checked()).isEqualTo("removed the routes of an earlier run\n");
    assertThat(a.sh(state)).isEqualTo(before);
  }
}
