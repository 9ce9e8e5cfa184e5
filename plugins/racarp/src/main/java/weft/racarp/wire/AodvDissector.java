package weft.racarp.wire;

import java.util.List;
import weft.core.net.Bytes;
import weft.core.report.Row;
import weft.core.wire.Dissector;
import weft.core.wire.Signature;
import weft.racarp.wire.Message.RouteError;
import weft.racarp.wire.Message.RouteReply;
import weft.racarp.wire.Message.RouteRequest;
import weft.racarp.wire.Message.Unreachable;

/** Spells out AODV and RACARP messages for {@code weft decode}. */
public final class AodvDissector implements Dissector {
  @Override
  public int port() {
    return Message.PORT;
  }

  @Override
  public List<Row> dissect(Bytes payload) {
    return Signature.dissect(
        Message.PORT,
        payload,
        (content, rows) -> {
          Message message = Codec.decode(content);
          rows.add(extensions(message, header(message)));
        });
  }

  private static Row header(Message message) {
    Row row = new Row();
    if (message instanceof RouteRequest request) {
      return row.put("type", message.isSubtype() ? "rreq-e" : "rreq")
          .put("flags", letters(request.flags(), "JRGDU"))
          .put("hops", request.hopCount())
          .put("id", Integer.toUnsignedLong(request.id()))
          .put("destination", request.destination())
          .put("destinationSequence", Integer.toUnsignedLong(request.destinationSequence()))
          .put("originator", request.originator())
          .put("originatorSequence", Integer.toUnsignedLong(request.originatorSequence()));
    }
    if (message instanceof RouteReply reply) {
      return row.put("type", message.isSubtype() ? "rrep-e" : "rrep")
          .put("flags", letters(reply.flags(), "RA"))
          .put("hops", reply.hopCount())
          .put("destination", reply.destination())
          .put("prefixSize", reply.prefixSize())
          .put("destinationSequence", Integer.toUnsignedLong(reply.destinationSequence()))
          .put("originator", reply.originator())
          .put("lifetimeMs", reply.lifetimeMillis());
    }
    if (message instanceof RouteError error) {
      List<Unreachable> entries = error.destinations();
      return row.put("type", message.isSubtype() ? "rerr-d" : "rerr")
          .put("flags", letters(error.flags(), "N"))
          .put("unreachable", entries.stream().map(Unreachable::destination).toList())
          .put(
              "sequences",
              entries.stream().map(entry -> Integer.toUnsignedLong(entry.sequence())).toList());
    }
    return row.put("type", "rrep-ack");
  }

  private static Row extensions(Message message, Row row) {
    for (Extension extension : message.extensions()) {
      if (extension instanceof Extension.Metric metric) {
        row.millis("epd", metric.cost() / 1000.0).put("prefixLength", metric.prefixLength());
        row.put("firstHop", metric.hopCount() == 0 ? null : metric.firstHop());
        row.put("announcer", metric.announcer()).put("fresh", metric.fresh());
      } else if (extension instanceof Extension.Wanted wanted) {
        row.put("wantedLength", wanted.prefixLength()).put("renew", wanted.renew());
      } else if (extension instanceof Extension.Answers answers) {
        row.put("id", Integer.toUnsignedLong(answers.requestId()));
      } else if (extension instanceof Extension.Band band) {
        row.put("router", band.router()).put("radio", band.radio()).put("channel", band.channel());
      } else if (extension instanceof Extension.Token token) {
        row.put("token", Integer.toUnsignedLong(token.value()));
      } else if (extension instanceof Extension.Lengths lengths) {
        row.put("prefixLengths", lengths.values());
      }
    }
    List<Extension.Step> steps = message.findAll(Extension.Step.class);
    if (!steps.isEmpty()) {
      row.put("path", steps.stream().map(Extension.Step::to).toList());
    }
    List<Extension.Lease> leases = message.findAll(Extension.Lease.class);
    if (!leases.isEmpty()) {
      row.put("leases", leases.stream().map(Extension.Lease::prefix).toList());
    }
    return row;
  }

  /** The names of the flags that are set; {@code names} starts at the highest bit. */
  private static String letters(int flags, String names) {
    StringBuilder set = new StringBuilder();
    for (int i = 0; i < names.length(); i++) {
      if ((flags & (0x80 >> i)) != 0) {
        set.append(names.charAt(i));
      }
    }
    return set.toString();
  }
}
