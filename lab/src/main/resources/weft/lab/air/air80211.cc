// SPDX-License-Identifier: MIT
// This file is under the MIT licence, unlike the rest of Weft, so that it may be linked with ns-3
// (GPL-2.0-only). It is compiled on the machine that runs it, and no binary of it is shipped.
//
// Carries the frames of tap devices over ns-3's 802.11a, in real time.
//
// Usage: air80211 DOPPLER_HZ SEED CHANNEL,MAC,TAP...
// Each argument after the seed is a radio; they are numbered from 0. One whose TAP is "-" has no
// device. A Doppler shift of 0 means no fading. Each line of standard input gets one line in reply:
//   snr FROM TO DB    sets how well TO hears FROM; radios start out of each other's range
//   load RADIO SHARE  makes a radio fill this share of the time with frames that nobody takes
//   lag               the furthest that the model was behind real time since the last "lag", in s
//   busy              for each radio, the share of the time since the last "busy" that it was so
//   rates             FROM,TO,BITS_PER_SECOND for each pair that has exchanged a unicast
// The program ends with its standard input.
#include <fcntl.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <chrono>
#include <condition_variable>
#include <deque>
#include <fstream>
#include <iostream>
#include <map>
#include <mutex>
#include <sstream>
#include <thread>

#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"
#include "ns3/propagation-module.h"
#include "ns3/wifi-module.h"

using namespace ns3;

namespace {

// ns-3 sends at 16 dBm over a noise floor of -94 dBm.
constexpr double SNR_WITHOUT_LOSS_DB = 110;
constexpr double OUT_OF_RANGE_DB = 300;
// Two dB above the noise, so that the error model decides what a weak link delivers.
constexpr double SENSITIVITY_DBM = -92;
constexpr size_t HEADER_BYTES = 14, MAX_FRAME_BYTES = 2400;
// Foreign frames are broadcasts of IEEE 802's experimental type, which last this long at 6 Mbit/s.
constexpr uint16_t FOREIGN_TYPE = 0x88B5;
constexpr uint32_t FOREIGN_BYTES = 700;
constexpr double FOREIGN_SECONDS = 0.001008;

// Rayleigh fading, correlated in time (Jakes), on the links that exist.
class Fading : public PropagationLossModel {
  Ptr<JakesPropagationLossModel> scattered = CreateObject<JakesPropagationLossModel>();
  double DoCalcRxPower(double dbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override {
    return dbm < -150 ? dbm : scattered->CalcRxPower(dbm, a, b);
  }
  int64_t DoAssignStreams(int64_t) override { return 0; }
};

struct Medium {
  Ptr<YansWifiChannel> channel;
  Ptr<MatrixPropagationLossModel> losses;
};

struct Radio {
  int tap = -1;
  Medium* medium;
  Ptr<WifiNetDevice> device;
  Ptr<MobilityModel> place;
  Time busy, countedUntil;
};

std::map<std::string, Medium> media;
std::deque<Radio> radios;
std::chrono::steady_clock::time_point began;
double worstLag;
Time busySince;

void transmit(Radio* radio, std::vector<uint8_t> frame) {
  Mac48Address to;
  to.CopyFrom(frame.data());
  uint16_t type = frame[12] << 8 | frame[13];
  Ptr<Packet> packet = Create<Packet>(frame.data() + HEADER_BYTES, frame.size() - HEADER_BYTES);
  // As mac80211 does, take the access category from the top three bits of the DSCP.
  SocketPriorityTag priority;
  priority.SetPriority(type == 0x0800 ? frame[15] >> 5 : type == 0x86DD ? frame[14] >> 1 & 7 : 0);
  packet->AddPacketTag(priority);
  radio->device->Send(packet, to, type);
}

// The model needs about as long to compute a frame as the frame is on the air, so it falls behind
// and catches up all the time. Frames written as they are computed would arrive closer together
// than any radio could send them. So each waits for its own time plus LATENCY, and one that is
// later than that keeps its distance from its link's last, unless the link has paused.
class Playout {
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds LATENCY{1}, PAUSE{3};
  struct Last {
    Clock::time_point received, due;
  };
  std::map<std::pair<Radio*, Address>, Last> links;
  std::multimap<Clock::time_point, std::pair<int, std::vector<uint8_t>>> waiting;
  std::mutex lock;
  std::condition_variable changed;

 public:
  void add(Radio* radio, const Address& from, std::vector<uint8_t> frame) {
    auto received = began + std::chrono::nanoseconds(Simulator::Now().GetNanoSeconds());
    Last& last = links[{radio, from}];
    auto spaced = last.due + std::min<Clock::duration>(PAUSE, received - last.received);
    last = {received, std::max({received + LATENCY, Clock::now(), spaced})};
    std::lock_guard<std::mutex> held(lock);
    auto added = waiting.emplace(last.due, std::make_pair(radio->tap, std::move(frame)));
    if (added == waiting.begin()) changed.notify_one();
  }

  void run() {
    sched_param prompt{1};
    sched_setscheduler(0, SCHED_FIFO, &prompt);
    for (std::unique_lock<std::mutex> held(lock);;) {
      if (waiting.empty()) {
        changed.wait(held);
      } else if (auto due = waiting.begin()->first; due > Clock::now()) {
        changed.wait_until(held, due);
      } else {
        auto [tap, frame] = std::move(waiting.extract(waiting.begin()).mapped());
        held.unlock();
        // A device that is down loses the frame.
        std::ignore = write(tap, frame.data(), frame.size());
        held.lock();
      }
    }
  }
} playout;

bool deliver(Radio* radio, Ptr<NetDevice>, Ptr<const Packet> packet, uint16_t type,
             const Address& from, const Address& to, NetDevice::PacketType kind) {
  if (kind == NetDevice::PACKET_OTHERHOST || type == FOREIGN_TYPE || radio->tap < 0) return true;
  uint8_t frame[MAX_FRAME_BYTES];
  Mac48Address::ConvertFrom(to).CopyTo(frame);
  Mac48Address::ConvertFrom(from).CopyTo(frame + 6);
  frame[12] = type >> 8;
  frame[13] = type & 255;
  size_t size = packet->CopyData(frame + HEADER_BYTES, sizeof frame - HEADER_BYTES);
  playout.add(radio, from, {frame, frame + HEADER_BYTES + size});
  return true;
}

bool ignore(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&) { return true; }

void countBusy(Radio* radio, Time start, Time length, WifiPhyState state) {
  if (state != WifiPhyState::IDLE && start + length > radio->countedUntil) {
    radio->busy += start + length - std::max(start, radio->countedUntil);
    radio->countedUntil = start + length;
  }
}

// Foreign frames arrive as a Poisson process, and then contend for the channel like any other.
void load(Radio* radio, double share) {
  static Ptr<ExponentialRandomVariable> gaps = CreateObject<ExponentialRandomVariable>();
  radio->device->Send(Create<Packet>(FOREIGN_BYTES), Mac48Address::GetBroadcast(), FOREIGN_TYPE);
  Simulator::Schedule(Seconds(gaps->GetValue(FOREIGN_SECONDS / share, 0)), load, radio, share);
}

void watchLag() {
  std::chrono::duration<double> real = std::chrono::steady_clock::now() - began;
  worstLag = std::max(worstLag, real.count() - Simulator::Now().GetSeconds());
  Simulator::Schedule(MilliSeconds(20), watchLag);
}

void printBusy() {
  double seconds = std::max((Simulator::Now() - busySince).GetSeconds(), 1e-6);
  for (Radio& radio : radios) {
    std::cout << std::min(1.0, radio.busy.GetSeconds() / seconds) << ' ';
    radio.busy = Time();
  }
  busySince = Simulator::Now();
}

// Minstrel's best rate, which is what mac80211 reports as a station's "tx bitrate". ns-3 has no
// accessor for it, so this file is compiled with -fno-access-control.
void printRates() {
  for (size_t from = 0; from < radios.size(); from++) {
    Ptr<WifiRemoteStationManager> manager = radios[from].device->GetRemoteStationManager();
    for (size_t to = 0; to < radios.size(); to++) {
      auto found = manager->m_stations.find(radios[to].device->GetMac()->GetAddress());
      if (found == manager->m_stations.end()) continue;
      auto* station = static_cast<MinstrelWifiRemoteStation*>(found->second);
      if (!station->m_initialized) continue;
      WifiMode best = manager->GetSupported(station, station->m_maxTpRate);
      std::cout << from << ',' << to << ',' << best.GetDataRate(20) << ' ';
    }
  }
}

void obey(std::string line) {
  std::istringstream words(line);
  std::string command;
  size_t from, to;
  double value;
  words >> command;
  if (command == "snr" && words >> from >> to >> value) {
    radios.at(from).medium->losses->SetLoss(radios.at(from).place, radios.at(to).place,
                                            SNR_WITHOUT_LOSS_DB - value, false);
  } else if (command == "load" && words >> from >> value) {
    load(&radios.at(from), value);
  } else if (command == "lag") {
    std::cout << worstLag;
    worstLag = 0;
  } else if (command == "busy") {
    printBusy();
  } else if (command == "rates") {
    printRates();
  }
  std::cout << std::endl;
}

Medium* medium(const std::string& name, bool fades) {
  Medium& medium = media[name];
  if (!medium.channel) {
    medium.losses = CreateObject<MatrixPropagationLossModel>();
    medium.losses->SetDefaultLoss(OUT_OF_RANGE_DB);
    if (fades) medium.losses->SetNext(CreateObject<Fading>());
    medium.channel = CreateObject<YansWifiChannel>();
    medium.channel->SetPropagationLossModel(medium.losses);
    medium.channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
  }
  return &medium;
}

void install(Radio& radio, const std::string& address) {
  Ptr<Node> host = CreateObject<Node>();
  host->AggregateObject(radio.place = CreateObject<ConstantPositionMobilityModel>());
  WifiHelper wifi;
  wifi.SetStandard(WIFI_STANDARD_80211a);
  wifi.SetRemoteStationManager("ns3::MinstrelWifiManager");
  YansWifiPhyHelper phy;
  phy.SetChannel(radio.medium->channel);
  phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel", "MinimumRssi",
                                DoubleValue(SENSITIVITY_DBM));
  phy.Set("CcaSensitivity", DoubleValue(SENSITIVITY_DBM));
  WifiMacHelper mac;
  mac.SetType("ns3::AdhocWifiMac", "QosSupported", BooleanValue(true));
  radio.device = DynamicCast<WifiNetDevice>(wifi.Install(phy, mac, host).Get(0));
  // The layer that acknowledges frames keeps its own copy of the address.
  radio.device->SetAddress(Mac48Address(address.c_str()));
  radio.device->GetMac()->GetFrameExchangeManager()->SetAddress(Mac48Address(address.c_str()));
  radio.device->SetReceiveCallback(MakeCallback(ignore));
  radio.device->SetPromiscReceiveCallback(MakeBoundCallback(deliver, &radio));
  radio.device->GetPhy()->GetState()->TraceConnectWithoutContext(
      "State", MakeBoundCallback(countBusy, &radio));
}

int openTap(const std::string& name) {
  ifreq request{};
  request.ifr_flags = IFF_TAP | IFF_NO_PI;
  name.copy(request.ifr_name, IFNAMSIZ - 1);
  int tap = open("/dev/net/tun", O_RDWR);
  if (tap < 0 || ioctl(tap, TUNSETIFF, &request) < 0) {
    perror("/dev/net/tun");
    exit(1);
  }
  return tap;
}

void readTap(Radio* radio, uint32_t node) {
  for (uint8_t frame[MAX_FRAME_BYTES];;) {
    ssize_t size = read(radio->tap, frame, sizeof frame);
    if (size < 0) {
      usleep(10000);  // The device is not up yet.
    } else if (size >= 16) {
      Simulator::ScheduleWithContext(node, Time(), transmit, radio,
                                     std::vector<uint8_t>(frame, frame + size));
    }
  }
}

void readCommands() {
  for (std::string line; std::getline(std::cin, line);) {
    Simulator::ScheduleWithContext(0, Time(), obey, line);
  }
  _exit(0);
}

void begin() {
  for (Radio& radio : radios) {
    if (radio.tap >= 0) std::thread(readTap, &radio, radio.device->GetNode()->GetId()).detach();
  }
  std::thread(&Playout::run, &playout).detach();
  std::thread(readCommands).detach();
  watchLag();
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 4) {
    std::cerr << "usage: air80211 DOPPLER_HZ SEED CHANNEL,MAC,TAP..." << std::endl;
    return 2;
  }
  // The air must keep time on a busy machine, where the scheduler may first share by session.
  setpriority(PRIO_PROCESS, 0, -10);
  if (setsid() > 0) std::ofstream("/proc/self/autogroup") << -10;
  std::cin.tie(nullptr);
  GlobalValue::Bind("SimulatorImplementationType", StringValue("ns3::RealtimeSimulatorImpl"));
  double doppler = atof(argv[1]);
  RngSeedManager::SetRun(atoi(argv[2]));
  if (doppler > 0) Config::SetDefault("ns3::JakesProcess::DopplerFrequencyHz", DoubleValue(doppler));
  Config::SetDefault("ns3::JakesProcess::NumberOfOscillators", UintegerValue(8));
  Config::SetDefault("ns3::WifiMacQueue::MaxSize", QueueSizeValue(QueueSize("128p")));
  for (int i = 3; i < argc; i++) {
    std::istringstream fields(argv[i]);
    std::string channel, address, tap;
    std::getline(std::getline(std::getline(fields, channel, ','), address, ','), tap);
    Radio& radio = radios.emplace_back();
    radio.medium = medium(channel, doppler > 0);
    install(radio, address);
    if (tap != "-") radio.tap = openTap(tap);
  }
  began = std::chrono::steady_clock::now();
  Simulator::ScheduleNow(begin);
  Simulator::Run();
}
