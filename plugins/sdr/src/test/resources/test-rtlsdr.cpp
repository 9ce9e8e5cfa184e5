// Stands in for librtlsdr under Debian's own SoapyRTLSDR module: one stick that hears noise, and a
// carrier at 474.5 MHz. It delivers its buffers in real time, each filled as the tuner then stood.
#include <atomic>
#include <chrono>
#include <complex>
#include <cstdint>
#include <cstring>
#include <random>
#include <thread>
#include <vector>

static std::atomic<uint32_t> center{100000000}, rate{2048000};
static std::atomic<bool> cancelled{false};

extern "C" {
#define DOES_NOTHING(name) int rtlsdr_##name() { return 0; }
DOES_NOTHING(close) DOES_NOTHING(get_freq_correction) DOES_NOTHING(get_index_by_serial)
DOES_NOTHING(get_tuner_gain) DOES_NOTHING(set_agc_mode) DOES_NOTHING(set_bias_tee)
DOES_NOTHING(set_direct_sampling) DOES_NOTHING(set_freq_correction) DOES_NOTHING(set_offset_tuning)
DOES_NOTHING(set_testmode) DOES_NOTHING(set_tuner_bandwidth) DOES_NOTHING(set_tuner_gain)
DOES_NOTHING(set_tuner_gain_mode) DOES_NOTHING(set_tuner_if_gain) DOES_NOTHING(set_dithering)

uint32_t rtlsdr_get_device_count() { return 1; }
const char *rtlsdr_get_device_name() { return "stand-in"; }
int rtlsdr_get_tuner_type() { return 5; }
uint32_t rtlsdr_get_center_freq() { return center; }
uint32_t rtlsdr_get_sample_rate() { return rate; }
int rtlsdr_set_center_freq(void *, uint32_t hertz) { return center = hertz, 0; }
int rtlsdr_set_sample_rate(void *, uint32_t hertz) { return rate = hertz, 0; }
int rtlsdr_open(void **device, uint32_t) { return *device = &center, 0; }
int rtlsdr_reset_buffer() { return cancelled = false, 0; }
int rtlsdr_cancel_async() { return cancelled = true, 0; }

int rtlsdr_get_device_usb_strings(uint32_t, char *maker, char *product, char *serial) {
  for (char *text : {maker, product, serial}) strcpy(text, "1");
  return 0;
}

int rtlsdr_get_tuner_gains(void *, int *tenths) {
  if (tenths) tenths[0] = 0, tenths[1] = 496;
  return 2;
}

int rtlsdr_read_async(void *, void (*deliver)(unsigned char *, uint32_t, void *), void *context,
                      uint32_t, uint32_t bytes) {
  const uint32_t STEP = 8192;
  std::vector<unsigned char> buffer(bytes);
  std::mt19937 random{1};
  auto noise = [&] { uint32_t r = random(); return 113.5 + (r & 7) + (r >> 3 & 7) + (r >> 6 & 7) + (r >> 9 & 7); };
  double phase = 0;
  while (!cancelled) {
    for (uint32_t at = 0; at < bytes; at += 2) {
      if (at % STEP == 0) std::this_thread::sleep_for(std::chrono::duration<double>(STEP / 2.0 / rate));
      double offset = 474.5e6 - center;
      std::complex<double> carrier;
      if (std::abs(offset) < rate / 2) carrier = std::polar(60.0, phase += 2 * M_PI * offset / rate);
      buffer[at] = noise() + carrier.real();
      buffer[at + 1] = noise() + carrier.imag();
    }
    deliver(buffer.data(), bytes, context);
  }
  return 0;
}
}
