// SPDX-License-Identifier: MIT
// This file is under the MIT licence, unlike the rest of Weft, so that it may be linked with ns-3
// (GPL-2.0-only). It is compiled on the machine that runs it, and no binary of it is shipped.
//
// One node with ns-3's OLSR at its defaults, in real time, on the interface ch1. It answers pings.
//
// Usage: ns3-olsr --ip=ADDRESS --network=ADDRESS
// It announces that network as a /24. Once a second it prints its table in a line of the form
// "routes ADDRESS>NEXT_HOP ...".
#include <ns3/olsr-helper.h>
#include <ns3/olsr-routing-protocol.h>

#include <iostream>

#include "ns3-node.h"

static void PrintRoutes(Ptr<olsr::RoutingProtocol> routing) {
  std::cout << "routes";
  for (auto& entry : routing->GetRoutingTableEntries()) {
    std::cout << " " << entry.destAddr << ">" << entry.nextAddr;
  }
  std::cout << std::endl;
  Simulator::Schedule(Seconds(1), &PrintRoutes, routing);
}

int main(int argc, char** argv) {
  std::string ip, network;
  CommandLine line;
  line.AddValue("ip", "the node's address, in a /24", ip);
  line.AddValue("network", "the /24 to announce", network);
  line.Parse(argc, argv);
  Ptr<Node> node = StartNode(ip, OlsrHelper());

  Ptr<olsr::RoutingProtocol> routing = node->GetObject<olsr::RoutingProtocol>();
  routing->AddHostNetworkAssociation(Ipv4Address(network.c_str()), Ipv4Mask("/24"));
  Simulator::ScheduleWithContext(0, Seconds(1), &PrintRoutes, routing);
  Simulator::Run();
}
