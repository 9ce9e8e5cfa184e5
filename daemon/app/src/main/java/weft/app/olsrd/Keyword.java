package weft.app.olsrd;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import weft.core.settings.Spelling;

/** A word of olsrd's grammar: where it may stand, and how many values follow it. */
record Keyword(String name, Place place, int minValues, int maxValues) {
  /** The parts of a file. */
  enum Place {
    TOP("outside all blocks"),
    INTERFACE("in an Interface block"),
    PLUGIN("in a LoadPlugin block"),
    IPC("in an IpcConnect block"),
    PREFIXES("in an Hna4 or Hna6 block");

    private final String where;

    Place(String where) {
      this.where = where;
    }

    String where() {
      return where;
    }
  }

  private static final int MANY = 10_000;
  private static final Map<String, Keyword> ALL = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  static {
    define(Place.TOP, 0, 0, "Hna4 Hna6 IpcConnect InterfaceDefaults");
    define(Place.TOP, 1, MANY, "Interface SmartGatewayEgressInterfaces");
    define(Place.TOP, 2, 2, "SmartGatewaySpeed LinkQualityDijkstraLimit");
    define(Place.TOP, 1, 3, "SmartGatewayPrefix");
    define(
        Place.TOP,
        1,
        1,
        """
        AllowNoInt ClearScreen DebugLevel FIBMetric FIBMetricDefault HystScaling HystThrHigh
        HystThrLow IpVersion LinkQualityAging LinkQualityAlgorithm LinkQualityFishEye
        LinkQualityLevel LinkQualityWinSize LoadPlugin LockFile MainIp MinTCVTime MprCoverage
        NatThreshold NicChgsPollInt OlsrPort Pollrate RtProto RtTable RtTableDefault
        RtTableDefaultOlsrPriority RtTableDefaultPriority RtTablePriority RtTableTunnel
        RtTableTunnelPriority SetIpForward SmartGateway SmartGatewayAllowNAT
        SmartGatewayAlwaysRemoveServerTunnel SmartGatewayDividerEtx SmartGatewayEgressFile
        SmartGatewayEgressFilePeriod SmartGatewayInstanceId SmartGatewayMaxCostMaxEtx
        SmartGatewayPeriod SmartGatewayPolicyRoutingScript SmartGatewayRulesOffset
        SmartGatewayStableCount SmartGatewayStatusFile SmartGatewayTablesOffset
        SmartGatewayTakeDownPercentage SmartGatewayThreshold SmartGatewayUplink
        SmartGatewayUplinkNAT SmartGatewayUseCount SmartGatewayWeightEtx
        SmartGatewayWeightExitLinkDown SmartGatewayWeightExitLinkUp SrcIpRoutes TcRedundancy
        TosValue UseHysteresis UseNiit Willingness
        """);
    define(
        Place.INTERFACE,
        1,
        1,
        """
        AutoDetectChanges HelloInterval HelloValidityTime HnaInterval HnaValidityTime Ip4Broadcast
        Ip6AddrType Ip6MulticastGlobal Ip6MulticastSite IPv4Src IPv6Multicast MidInterval
        MidValidityTime Mode TcInterval TcValidityTime Weight
        """);
    define(Place.INTERFACE, 1, 3, "IPv6Src");
    define(Place.INTERFACE, 2, 2, "LinkQualityMult");
    define(Place.PLUGIN, 2, 2, "PlParam");
    define(Place.IPC, 1, 1, "Host MaxConnections");
    define(Place.IPC, 1, 3, "Net");
    for (String synonym : List.of("IPv4Broadcast", "IPv4Multicast")) {
      ALL.put(synonym, new Keyword("Ip4Broadcast", Place.INTERFACE, 1, 1));
    }
  }

  private static void define(Place place, int minValues, int maxValues, String names) {
    for (String name : names.strip().split("\\s+", -1)) {
      ALL.put(name, new Keyword(name, place, minValues, maxValues));
    }
  }

  /** In any letter case. */
  static Optional<Keyword> find(String word) {
    return Optional.ofNullable(ALL.get(word));
  }

  static Optional<String> nearest(String word) {
    List<String> lower = ALL.keySet().stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    return Spelling.nearest(word, lower).flatMap(Keyword::find).map(Keyword::name);
  }

  /** What its braces hold, if it has any. */
  Optional<Place> block() {
    return switch (name) {
      case "Interface", "InterfaceDefaults" -> Optional.of(Place.INTERFACE);
      case "LoadPlugin" -> Optional.of(Place.PLUGIN);
      case "IpcConnect" -> Optional.of(Place.IPC);
      case "Hna4", "Hna6" -> Optional.of(Place.PREFIXES);
      default -> Optional.empty();
    };
  }
}
