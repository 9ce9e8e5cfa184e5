// SPDX-License-Identifier: MIT
// This file is under the MIT licence, unlike the rest of Weft, so that it may be linked with ns-3
// (GPL-2.0-only). It is compiled on the machine that runs it, and no binary of it is shipped.
//
// One node with ns-3's OLSR at its defaults, in real time, on the interface ch1. It answers pings.
//
// Usage: ns3-olsr --ip=ADDRESS --network=ADDRESS
// It announces that network as a /24. Once a second it prints its table in a line of the form
// "routes ADDRESS>NEXT_HOP ...".
#include <ns3/core-module.h>
#include <ns3/fd-net-device.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4.h>
#include <ns3/node.h>
#include <ns3/olsr-helper.h>
#include <ns3/olsr-routing-protocol.h>

// These come after ns-3, whose names PACKET_HOST and the like they define as macros.
#include <linux/if_packet.h>
#include <net/ethernet.h>
#include <net/if.h>
#include <netinet/in.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstring>
#include <iostream>

using namespace ns3;

static void PrintRoutes(Ptr<olsr::RoutingProtocol> routing) {
  std::cout << "routes";
  for (auto& entry : routing->GetRoutingTableEntries()) {
    std::cout << " " << entry.destAddr << ">" << entry.nextAddr;
  }
  std::cout << std::endl;
  Simulator::Schedule(Seconds(1), &PrintRoutes, routing);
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
  std::string ip, network;
  CommandLine line;
  line.AddValue("ip", "the node's address, in a /24", ip);
  line.AddValue("network", "the /24 to announce", network);
  line.Parse(argc, argv);
  GlobalValue::Bind("SimulatorImplementationType", StringValue("ns3::RealtimeSimulatorImpl"));
  GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));
  RngSeedManager::SetRun(Ipv4Address(ip.c_str()).Get());

  Ptr<Node> node = CreateObject<Node>();
  Ptr<FdNetDevice> device = OpenDevice("ch1");
  node->AddDevice(device);
  InternetStackHelper stack;
  stack.SetIpv6StackInstall(false);
  stack.SetRoutingHelper(OlsrHelper());
  stack.Install(node);
  Ptr<Ipv4> v4 = node->GetObject<Ipv4>();
  uint32_t index = v4->AddInterface(device);
  v4->AddAddress(index, Ipv4InterfaceAddress(Ipv4Address(ip.c_str()), Ipv4Mask("/24")));
  v4->SetUp(index);

  Ptr<olsr::RoutingProtocol> routing = node->GetObject<olsr::RoutingProtocol>();
  routing->AddHostNetworkAssociation(Ipv4Address(network.c_str()), Ipv4Mask("/24"));
  Simulator::ScheduleWithContext(0, Seconds(1), &PrintRoutes, routing);
  Simulator::Run();
}
