package weft.status.olsrd;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.core.report.Printable;
import weft.status.facts.Fields;
import weft.status.server.Answer;

/** Tables of tab-separated rows, each with a title and a heading, and ended by a blank line. */
public final class TxtInfo extends Layout {
  @Override
  void write(Table table, OlsrdView view, OutputStream out) throws IOException {
    for (String line : Fields.array(() -> lines(table, view))) {
      out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  /** The stray tabs in routes and MID are olsrd's own, and its readers count on them. */
  private static Stream<String> lines(Table table, OlsrdView view) {
    return switch (table) {
      case NEIGHBORS ->
          titled(
              "Neighbors",
              "IP address\tSYM\tMPR\tMPRS\tWill.\t2-hop count",
              view.neighbors().stream().map(each -> row(neighbor(each), view.twoHop(each).size())));
      case TWO_HOP ->
          titled(
              "Neighbors",
              "IP address\tSYM\tMPR\tMPRS\tWill.\t(2-hop address)+",
              view.neighbors().stream().map(each -> neighbor(each) + tabbed(view.twoHop(each))));
      case LINKS ->
          titled(
              "Links",
              "Local IP\tRemote IP\tHyst.\tLQ\tNLQ\tCost",
              view.links().stream().map(link -> link(link, view)));
      case ROUTES ->
          titled(
              "Routes",
              "Destination\tGateway IP\tMetric\tETX\tInterface",
              view.routes().values().stream()
                  .map(to -> row(to.prefix(), to.gateway(), to.hops(), to.etx(), to.device(), "")));
      case HNA ->
          titled(
              "HNA",
              "Destination\tGateway",
              view.announcements().map(each -> row(each.prefix(), each.gateway())));
      case MID ->
          titled(
              "MID",
              "IP address\t(Alias)+",
              view.aliased().map(node -> row(node.text("node"), tabbed(node.texts("aliases")))));
      case TOPOLOGY ->
          titled(
              "Topology", "Dest. IP\tLast hop IP\tLQ\tNLQ\tCost", view.edges().map(TxtInfo::edge));
      case GATEWAYS -> Stream.empty();
      case INTERFACES ->
          titled(
              "Interfaces",
              "Name\tState\tMTU\tWLAN\tSrc-Adress\tMask\tDst-Adress",
              view.status().rows("interfaces").stream().map(TxtInfo::device));
      case VERSION -> Stream.of("Version: weft " + view.status().text("version"), "");
    };
  }

  @Override
  Answer join(List<Answer> tables, Fields status) {
    return Answer.joined(Answer.TEXT, tables);
  }

  private static String neighbor(OlsrdView.Neighbor node) {
    return row(
        node.id(), node.symmetric(), node.any("relay"), node.any("selectsUs"), node.willingness());
  }

  private static String link(Fields link, OlsrdView view) {
    return row(
        view.localAddress(link),
        OlsrdView.address(link),
        0.0,
        link.number("lq"),
        link.number("nlq"),
        OlsrdView.usable(link) ? OlsrdView.cost(link) : "INFINITE");
  }

  private static String edge(Fields edge) {
    return row(
        edge.text("to"),
        edge.text("from"),
        edge.number("lq"),
        edge.number("nlq"),
        edge.number("cost"));
  }

  private static String device(Fields device) {
    String name = Printable.of(device.text("interface"));
    String wireless = device.is("type", "wireless") ? "Yes" : "No";
    return device.is("state", "up")
        ? row(name, "UP", device.whole("mtu"), wireless, device.text("address"), "", "")
        : row(name, "DOWN");
  }

  private static Stream<String> titled(String title, String heading, Stream<String> rows) {
    return Stream.concat(Stream.concat(Stream.of("Table: " + title, heading), rows), Stream.of(""));
  }

  private static String tabbed(List<String> cells) {
    return cells.stream().map(cell -> "\t" + cell).collect(Collectors.joining());
  }

  private static String row(Object... cells) {
    return Stream.of(cells).map(TxtInfo::cell).collect(Collectors.joining("\t"));
  }

  private static String cell(Object value) {
    if (value instanceof Boolean flag) {
      return flag ? "YES" : "NO";
    }
    return value instanceof Double number
        ? BigDecimal.valueOf(Math.round(number * 1000), 3).toPlainString()
        : value.toString();
  }
}
