// A libSoapySDR module that streams Gaussian noise with a DC offset. Device arguments:
//   tone=HZ     adds a carrier while it lies in the tuned band
//   while=PATH  sends that carrier only while the file exists
//   fault=crash|hang  does so in place of the 20th change of frequency
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <complex>
#include <csignal>
#include <random>
#include <unistd.h>

class TestDevice : public SoapySDR::Device {
  SoapySDR::Kwargs args;
  double rate = 1e6, center = 0, phase = 0;
  int tunings = 0;
  std::mt19937_64 random{1};
  std::vector<float> gauss;

public:
  explicit TestDevice(const SoapySDR::Kwargs &given) : args(given) {
    std::normal_distribution<float> normal(0, 0.01f);
    for (int i = 0; i < 65536; i++) gauss.push_back(normal(random));
  }
  void setSampleRate(int, size_t, double hertz) override { rate = hertz; }
  double getSampleRate(int, size_t) const override { return rate; }
  void setFrequency(int, size_t, double hertz, const SoapySDR::Kwargs &) override {
    center = hertz;
    if (++tunings == 20 && args["fault"] == "crash") raise(SIGSEGV);
    while (tunings == 20 && args["fault"] == "hang") pause();
  }
  SoapySDR::Stream *setupStream(int, const std::string &, const std::vector<size_t> &,
                                const SoapySDR::Kwargs &) override {
    return reinterpret_cast<SoapySDR::Stream *>(this);
  }
  int readStream(SoapySDR::Stream *, void *const *buffers, size_t wanted, int &, long long &,
                 long) override {
    auto *out = static_cast<std::complex<float> *>(buffers[0]);
    size_t count = std::min<size_t>(wanted, 1500);
    double offset = args["tone"].empty() ? rate : std::stod(args["tone"]) - center;
    bool on = std::abs(offset) < rate / 2 &&
              (args["while"].empty() || access(args["while"].c_str(), F_OK) == 0);
    for (size_t i = 0; i < count; i++) {
      uint64_t bits = random();
      out[i] = {gauss[bits & 0xFFFF] + 0.2f, gauss[bits >> 48] - 0.1f};
      if (on) out[i] += std::polar(0.1, phase += 2 * M_PI * offset / rate);
    }
    return count;
  }
};

static SoapySDR::Registry registration(
    "test", [](const SoapySDR::Kwargs &) { return SoapySDR::KwargsList{{}}; },
    [](const SoapySDR::Kwargs &args) -> SoapySDR::Device * { return new TestDevice(args); },
    SOAPY_SDR_ABI_VERSION);
