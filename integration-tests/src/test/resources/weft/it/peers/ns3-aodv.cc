// SPDX-License-Identifier: MIT
// This file is under the MIT licence, unlike the rest of Weft, so that it may be linked with ns-3
// (GPL-2.0-only). It is compiled on the machine that runs it, and no binary of it is shipped.
//
// One node with ns-3's AODV at its defaults, in real time, on the interface ch1. It answers pings.
//
// Usage: ns3-aodv --ip=ADDRESS --flows=FILE --status=FILE [--hello=false]
// Each line "ADDRESS SECONDS" that the first file has or gains starts a ping at that interval.
// The second holds a line "replies ADDRESS COUNT" for each node that has answered, and a line
// "route ADDRESS NEXT_HOP" for each valid route.
#include <ns3/aodv-helper.h>
#include <ns3/aodv-routing-protocol.h>
#include <ns3/icmpv4.h>
#include <ns3/inet-socket-address.h>
#include <ns3/ipv4-header.h>
#include <ns3/socket.h>

#include <fstream>
#include <map>
#include <sstream>

#include "ns3-node.h"

static Ptr<Socket> icmp;
static Ptr<aodv::RoutingProtocol> routing;
static std::string flowsFile, statusFile, lastStatus;
static std::map<Ipv4Address, int> replies;
static int flowsStarted = 0;

static void Ping(Ipv4Address to, double interval, int number) {
  Icmpv4Echo echo;
  echo.SetSequenceNumber(number);
  echo.SetData(Create<Packet>(32));
  Icmpv4Header header;
  header.SetType(Icmpv4Header::ICMPV4_ECHO);
  header.SetCode(0);
  header.EnableChecksum();
  Ptr<Packet> packet = Create<Packet>();
  packet->AddHeader(echo);
  packet->AddHeader(header);
  icmp->SendTo(packet, 0, InetSocketAddress(to, 0));
  Simulator::Schedule(Seconds(interval), &Ping, to, interval, number + 1);
}

static void Receive(Ptr<Socket> socket) {
  while (Ptr<Packet> packet = socket->Recv()) {
    Ipv4Header ip;
    Icmpv4Header header;
    packet->RemoveHeader(ip);
    packet->RemoveHeader(header);
    if (header.GetType() == Icmpv4Header::ICMPV4_ECHO_REPLY) replies[ip.GetSource()]++;
  }
}

// The table's own lookups would purge it, and so change what is being watched.
static void WriteStatus() {
  std::ostringstream out;
  for (auto& [from, count] : replies) out << "replies " << from << " " << count << "\n";
  for (auto& [to, entry] : routing->m_routingTable.m_ipv4AddressEntry) {
    if (entry.GetFlag() == aodv::VALID && entry.GetLifeTime().IsPositive()) {
      out << "route " << to << " " << entry.GetNextHop() << "\n";
    }
  }
  if (out.str() != lastStatus) {
    lastStatus = out.str();
    std::ofstream(statusFile + ".new") << lastStatus;
    rename((statusFile + ".new").c_str(), statusFile.c_str());
  }
}

static void Poll() {
  std::ifstream in(flowsFile);
  std::string to;
  double interval;
  for (int line = 1; in >> to >> interval; line++) {
    if (line > flowsStarted) {
      flowsStarted = line;
      Ping(Ipv4Address(to.c_str()), interval, 1);
    }
  }
  WriteStatus();
  Simulator::Schedule(MilliSeconds(100), &Poll);
}

int main(int argc, char** argv) {
  std::string ip;
  bool hello = true;
  CommandLine line;
  line.AddValue("ip", "the node's address, in a /24", ip);
  line.AddValue("flows", "the file to read", flowsFile);
  line.AddValue("status", "the file to write", statusFile);
  line.AddValue("hello", "whether to send hellos", hello);
  line.Parse(argc, argv);
  AodvHelper aodv;
  aodv.Set("EnableHello", BooleanValue(hello));
  Ptr<Node> node = StartNode(ip, aodv);
  routing = node->GetObject<aodv::RoutingProtocol>();

  icmp = Socket::CreateSocket(node, TypeId::LookupByName("ns3::Ipv4RawSocketFactory"));
  icmp->SetAttribute("Protocol", UintegerValue(1));
  icmp->SetRecvCallback(MakeCallback(&Receive));
  Simulator::ScheduleWithContext(0, MilliSeconds(100), &Poll);
  Simulator::Run();
}
