package weft.status;

import weft.status.facts.Reports;
import weft.status.netjson.NetJsonSite;
import weft.status.server.Site;

/** What olsrd's netjson plugin serves. */
public final class NetJsonPlugin extends ListeningPlugin {
  /** For the ServiceLoader. */
  public NetJsonPlugin() {
    super("netjson");
  }

  @Override
  Site site(Reports reports) {
    return new NetJsonSite(reports);
  }
}
