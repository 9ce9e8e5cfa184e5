package weft.lab.command;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import weft.app.control.Json;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.settings.Values;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabLink;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.Site;
import weft.lab.system.Disk;
import weft.lab.system.Namespace;
import weft.lab.topology.Direction;

/**
 * Keeps a lab up, and carries out the other commands' requests in the control socket's protocol.
 */
final class Keeper {
  enum LinkAction {
    CUT,
    MEND,
    DOWN,
    UP
  }

  enum NodeAction {
    START,
    STOP,
    KILL,
    RESTART
  }

  private final Lab lab;
  private final ServerSocketChannel listener;

  Keeper(Lab lab) {
    this.lab = lab;
    UnixDomainSocketAddress address = UnixDomainSocketAddress.of(socket(lab.site()));
    listener = Disk.get(() -> ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(address));
  }

  static Path socket(Site site) {
    return site.folder().resolve("keeper.sock");
  }

  /** Serves until the process is told to end. */
  void serve() {
    while (listener.isOpen()) {
      SocketChannel client = Disk.get(listener::accept);
      Namespace.background("client", () -> answer(client));
    }
  }

  private void answer(SocketChannel client) {
    try (client;
        BufferedReader in =
            new BufferedReader(Channels.newReader(client, StandardCharsets.UTF_8))) {
      String reply = Json.of(reply(String.valueOf(in.readLine()))) + "\n";
      Channels.newOutputStream(client).write(reply.getBytes(StandardCharsets.UTF_8));
    } catch (IOException gone) {
      // The client was interrupted, and wants no answer.
    }
  }

  private Map<String, Object> reply(String line) {
    try {
      Json message = Json.parse(line);
      Map<String, String> arguments = new HashMap<>();
      if (message.get("arguments").value() instanceof Map<?, ?> given) {
        given.forEach((key, value) -> arguments.put(String.valueOf(key), String.valueOf(value)));
      }
      Report report = carryOut(new Request(message.get("command").text(), arguments));
      return Map.of("result", report.toJson(), "text", report.toText());
    } catch (Refusal refusal) {
      return Map.of("error", String.valueOf(refusal.getMessage()), "exitCode", refusal.exitCode());
    } catch (IllegalArgumentException wrong) {
      return Map.of("error", String.valueOf(wrong.getMessage()), "exitCode", 2);
    }
  }

  private synchronized Report carryOut(Request request) {
    return switch (request.command()) {
      case "link" -> link(request);
      case "node" -> node(request);
      default -> Tables.of(lab);
    };
  }

  private Report link(Request request) {
    LabLink link =
        lab.link(
            request.get("from", name -> name),
            request.get("to", name -> name),
            request.optional("interface", name -> name).orElse(""));
    LinkAction action =
        request.optional("action", text -> Values.choice(text, LinkAction.class)).orElse(null);
    boolean oneWay = request.optional("one-way", Values::flag).orElse(false);
    if (oneWay && action != null) {
      throw Refusal.usage(
          "--one-way is for loss, rate, delay and SNR; cut one way with --loss 100%");
    }
    link.change(
        now -> {
          Direction backward = oneWay ? now.backward() : Qualities.apply(request, now.backward());
          return now.forward(way -> Qualities.apply(request, way)).backward(way -> backward);
        });
    if (action != null) {
      switch (action) {
        case CUT -> link.cut();
        case MEND -> link.mend();
        case DOWN -> link.carrier(false);
        case UP -> {
          link.carrier(true);
          link.mend();
        }
      }
    }
    Report report = new Report();
    link.current().forEach(now -> Tables.link(report, lab, now));
    return report;
  }

  private Report node(Request request) {
    LabNode node = lab.node(request.get("node", name -> name));
    switch (request.get("action", text -> Values.choice(text, NodeAction.class))) {
      case START -> node.start();
      case STOP -> node.stop();
      case KILL -> node.kill();
      case RESTART -> {
        if (node.running()) {
          node.stop();
        }
        node.start();
      }
    }
    Report report = new Report();
    Tables.node(report, node);
    return report;
  }
}
