package weft.linux;

/** Two plain hosts, 10.0.0.2 and fd00::2 on "a", 10.0.0.3 and fd00::3 on "b", around a node. */
final class Line implements AutoCloseable {
  final Node node = new Node();
  final Namespace left = new Namespace();
  final Namespace right = new Namespace();

  Line() {
    attach("a", left, 2);
    attach("b", right, 3);
  }

  static States routes() {
    return new States()
        .route("10.0.0.2", "10.0.0.2 a")
        .route("10.0.0.3", "10.0.0.3 b")
        .route("fd00::2", "fe80::2 a")
        .route("fd00::3", "fe80::3 b");
  }

  private void attach(String name, Namespace host, int number) {
    node.net.connect(name, host);
    String addresses =
        "ip addr add 10.0.0.%d/32 dev %s; ip addr add fe80::%1$d/64 dev %2$s nodad;"
            + " ip addr add fd00::%1$d/128 dev %2$s nodad";
    node.net.sh(addresses.formatted(1, name));
    host.sh(addresses.formatted(number, name));
    host.sh(
        "ip route add default via 10.0.0.1 dev %s onlink; ip route add ::/0 via fe80::1 dev %1$s"
            .formatted(name));
  }

  @Override
  public void close() {
    left.close();
    right.close();
    node.close();
  }
}
