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
#include <ns3/core-module.h>
#include <ns3/fd-net-device.h>
#include <ns3/icmpv4.h>
#include <ns3/inet-socket-address.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4-header.h>
#include <ns3/ipv4.h>
#include <ns3/node.h>
#include <ns3/socket.h>

// These come after ns-3, whose names PACKET_HOST and the like they define as macros.
#include <linux/if_packet.h>
#include <net/ethernet.h>
#include <net/if.h>
#include <netinet/in.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstring>
#include <fstream>
#include <map>
#include <sstream>

using namespace ns3;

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

static Ptr<FdNetDevice> OpenDevice(const char* name) {
  int fd = socket(AF_PACKET, SOCK_RAW, htons(ETH_P_ALL));
  sockaddr_ll at{};
  at.sll_family = AF_PACKET;
  at.sll_protocol = htons(ETH_P_ALL);
  at.sll_ifindex = if_nametoindex(name);
  ifreq request{};
  strcpy(request.ifr_name, name);
  if (!at.sll_ifindex || bind(fd, (sockaddr*)&at, sizeof at) ||
      ioctl(fd, SIOCGIFHWADDR, &request)) {
    perror(name);
    exit(1);
  }
  Mac48Address mac;
  mac.CopyFrom((uint8_t*)request.ifr_hwaddr.sa_data);
  Ptr<FdNetDevice> device = CreateObject<FdNetDevice>();
  device->SetAddress(mac);
  device->SetFileDescriptor(fd);
  device->SetIsBroadcast(true);
  return device;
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
  GlobalValue::Bind("SimulatorImplementationType", StringValue("ns3::RealtimeSimulatorImpl"));
  GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));
  RngSeedManager::SetRun(Ipv4Address(ip.c_str()).Get());

  Ptr<Node> node = CreateObject<Node>();
  Ptr<FdNetDevice> device = OpenDevice("ch1");
  node->AddDevice(device);
  AodvHelper aodv;
  aodv.Set("EnableHello", BooleanValue(hello));
  InternetStackHelper stack;
  stack.SetIpv6StackInstall(false);
  stack.SetRoutingHelper(aodv);
  stack.Install(node);
  routing = node->GetObject<aodv::RoutingProtocol>();
  Ptr<Ipv4> v4 = node->GetObject<Ipv4>();
  uint32_t index = v4->AddInterface(device);
  v4->AddAddress(index, Ipv4InterfaceAddress(Ipv4Address(ip.c_str()), Ipv4Mask("/24")));
  v4->SetUp(index);

  icmp = Socket::CreateSocket(node, TypeId::LookupByName("ns3::Ipv4RawSocketFactory"));
  icmp->SetAttribute("Protocol", UintegerValue(1));
  icmp->SetRecvCallback(MakeCallback(&Receive));
  Simulator::ScheduleWithContext(0, MilliSeconds(100), &Poll);
  Simulator::Run();
}
