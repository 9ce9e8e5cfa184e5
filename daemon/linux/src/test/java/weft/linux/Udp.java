package weft.linux;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;

/** Sends test datagrams. */
final class Udp {
  private Udp() {}

  /** Sends from and to one port; false if the sender's kernel drops the datagram. */
  static boolean send(Namespace from, String to, int port, int trafficClass, int payloadBytes) {
    return from.call(
        () -> {
          try (DatagramSocket socket = new DatagramSocket(port)) {
            socket.setTrafficClass(trafficClass);
            InetSocketAddress peer = new InetSocketAddress(to, port);
            socket.send(new DatagramPacket(new byte[payloadBytes], payloadBytes, peer));
            return true;
          } catch (IOException dropped) {
            return false;
          }
        });
  }
}
