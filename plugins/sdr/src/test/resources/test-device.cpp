// A libSoapySDR module that streams Gaussian noise with a DC offset, and buffers as the drivers of
// USB receivers do: samples come in blocks through a ring of 15, tuning flushes nothing, and a ring
// that is not read overflows. Its time is virtual. It passes while a reader waits, and by two and a
// half blocks before each change of frequency; by twenty before every seventh. Device arguments:
//   block=N     samples in a block
//   tone=HZ     adds a carrier while it lies in the tuned band
//   while=PATH  sends that carrier only while the file exists
//   fault=crash|hang  does so in place of the 20th change of frequency
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <algorithm>
#include <complex>
#include <csignal>
#include <deque>
#include <random>
#include <unistd.h>

class TestDevice : public SoapySDR::Device {
  // The frequency in each half of a block.
  struct Block {
    double center[2];
  };
  static constexpr size_t RING = 15;
  SoapySDR::Kwargs args;
  size_t block, position = 0;
  double rate = 1e6, center = 0, phase = 0;
  int tunings = 0, half = 0;
  bool overflow = false;
  Block filling{};
  std::deque<Block> ring;
  std::mt19937_64 random{1};
  std::vector<float> gauss;

  void passHalfABlock() {
    filling.center[half] = center;
    half = 1 - half;
    if (half == 0 && ring.size() < RING) ring.push_back(filling);
    else if (half == 0) overflow = true;
  }

public:
  explicit TestDevice(const SoapySDR::Kwargs &given) : args(given) {
    block = args["block"].empty() ? 1500 : std::stoul(args["block"]);
    std::normal_distribution<float> normal(0, 0.01f);
    for (int i = 0; i < 65536; i++) gauss.push_back(normal(random));
  }
  void setSampleRate(int, size_t, double hertz) override { rate = hertz; }
  double getSampleRate(int, size_t) const override { return rate; }
  void setFrequency(int, size_t, double hertz, const SoapySDR::Kwargs &) override {
    for (int i = tunings % 7 == 6 ? 41 : 5; i > 0; i--) passHalfABlock();
    center = hertz;
    if (++tunings == 20 && args["fault"] == "crash") raise(SIGSEGV);
    while (tunings == 20 && args["fault"] == "hang") pause();
  }
  SoapySDR::Stream *setupStream(int, const std::string &, const std::vector<size_t> &,
                                const SoapySDR::Kwargs &) override {
    return reinterpret_cast<SoapySDR::Stream *>(this);
  }
  size_t getStreamMTU(SoapySDR::Stream *) const override { return block; }
  int readStream(SoapySDR::Stream *, void *const *buffers, size_t wanted, int &, long long &,
                 long timeout) override {
    if (overflow && position == 0) {
      overflow = false;
      ring.clear();
      return SOAPY_SDR_OVERFLOW;
    }
    if (ring.empty() && timeout == 0) return SOAPY_SDR_TIMEOUT;
    while (ring.empty()) passHalfABlock();
    auto *out = static_cast<std::complex<float> *>(buffers[0]);
    size_t count = std::min(wanted, block - position);
    bool sent = !args["tone"].empty() &&
                (args["while"].empty() || access(args["while"].c_str(), F_OK) == 0);
    double tone = sent ? std::stod(args["tone"]) : 0;
    for (size_t i = 0; i < count; i++, position++) {
      uint64_t bits = random();
      double offset = tone - ring.front().center[2 * position / block];
      out[i] = {gauss[bits & 0xFFFF] + 0.2f, gauss[bits >> 48] - 0.1f};
      if (sent && std::abs(offset) < rate / 2)
        out[i] += std::polar(0.1, phase += 2 * M_PI * offset / rate);
    }
    if (position == block) {
      position = 0;
      ring.pop_front();
    }
    return count;
  }
};

static SoapySDR::Registry registration(
    "test", [](const SoapySDR::Kwargs &) { return SoapySDR::KwargsList{{}}; },
    [](const SoapySDR::Kwargs &args) -> SoapySDR::Device * { return new TestDevice(args); },
    SOAPY_SDR_ABI_VERSION);
