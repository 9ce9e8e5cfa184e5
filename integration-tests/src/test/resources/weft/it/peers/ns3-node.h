// SPDX-License-Identifier: MIT
// This file is under the MIT licence, unlike the rest of Weft, so that it may be linked with ns-3
// (GPL-2.0-only). It is compiled on the machine that runs it, and no binary of it is shipped.
//
// What the programs beside it share: one node of ns-3, in real time, on the interface ch1.
// Include it after ns-3's headers.
#include <ns3/core-module.h>
#include <ns3/fd-net-device.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4.h>
#include <ns3/node.h>

// These come after ns-3, whose names PACKET_HOST and the like they define as macros.
#include <linux/if_packet.h>
#include <net/ethernet.h>
#include <net/if.h>
#include <netinet/in.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstring>

using namespace ns3;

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

// The address lies in a /24.
static Ptr<Node> StartNode(const std::string& ip, const Ipv4RoutingHelper& routing) {
  GlobalValue::Bind("SimulatorImplementationType", StringValue("ns3::RealtimeSimulatorImpl"));
  GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));
  RngSeedManager::SetRun(Ipv4Address(ip.c_str()).Get());

  Ptr<Node> node = CreateObject<Node>();
  Ptr<FdNetDevice> device = OpenDevice("ch1");
  node->AddDevice(device);
  InternetStackHelper stack;
  stack.SetIpv6StackInstall(false);
  stack.SetRoutingHelper(routing);
  stack.Install(node);
  Ptr<Ipv4> v4 = node->GetObject<Ipv4>();
  uint32_t index = v4->AddInterface(device);
  v4->AddAddress(index, Ipv4InterfaceAddress(Ipv4Address(ip.c_str()), Ipv4Mask("/24")));
  v4->SetUp(index);
  return node;
}
