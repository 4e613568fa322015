// A stand-in for SoapySDRPlay3 with an RSP1A, since the library below that is closed. Like it, this takes reductions for
// gains, records a value before it tries it, skips one that it has recorded, and only logs a failure.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Logger.h>
#include <SoapySDR/Registry.hpp>
#include <cstring>
#include "air.h"

using namespace SoapySDR;
using Name = const std::string &;

class Rsp : public Device {
  static const int DELIVERY = 65536;
  int if_reduction = 50, lna_state = 4, failures = 0, left = 0;
  double asked_hz = 0, due_s = 0;
  bool automatic = true, active = false;
  float taken[2 * DELIVERY], ready[2 * DELIVERY];

  bool update() {
    if (!active || !fails()) return true;
    SoapySDR_log(SOAPY_SDR_WARNING, failures++ % 2 ? "RF center frequency update timeout." : "sdrplay_api_Update(Tuner_FrF) Error: sdrplay_api_Fail");
    return false;
  }

public:
  size_t getNumChannels(int direction) const { return direction == SOAPY_SDR_RX; }
  std::vector<std::string> listGains(int, size_t) const { return {"IFGR", "RFGR"}; }
  Range getGainRange(int, size_t, Name name) const { return name == "IFGR" ? Range(20, 59) : Range(0, 9); }
  double getGain(int, size_t, Name name) const { return name == "IFGR" ? if_reduction : lna_state; }
  void setGainMode(int, size_t, bool on) { automatic = on; }
  void setGain(int, size_t, Name name, double value) {
    static const int LNA_DB[] = {0, 6, 12, 18, 20, 26, 32, 38, 57, 62};
    int &recorded = name == "IFGR" ? if_reduction : lna_state;
    if (recorded == (int)value || (automatic && name == "IFGR")) return;
    recorded = value;
    if (update()) early_db = 62 - LNA_DB[lna_state], late_db = 59 - if_reduction;
  }
  RangeList getFrequencyRange(int, size_t) const { return {Range(1e3, 2e9)}; }
  void setFrequency(int, size_t, double hz, const Kwargs &) {
    if (asked_hz == hz) return;
    asked_hz = hz;
    if (update()) note("center", center_hz = hz);
  }
  RangeList getSampleRateRange(int, size_t) const { return {Range(1e6, 1e6), Range(2e6, 10.66e6)}; }
  void setSampleRate(int, size_t, double hz) { rate_hz = hz; }
  double getSampleRate(int, size_t) const { return rate_hz; }
  void writeSetting(Name key, Name value) {
    if (key == "biasT_ctrl") note("bias-tee", value != "false");
  }
  Stream *setupStream(int, Name, const std::vector<size_t> &, const Kwargs &) { return (Stream *)this; }
  size_t getStreamMTU(Stream *) const { return DELIVERY; }
  int activateStream(Stream *, int, long long, size_t) {
    take(taken, DELIVERY, 2048);
    return active = true, due_s = now_s() + DELIVERY / rate_hz, 0;
  }
  int readStream(Stream *, void *const *buffers, size_t most, int &, long long &, long within_us) {
    if (!left) {
      sleep_until(fmin(due_s, now_s() + within_us / 1e6));
      if (now_s() < due_s) return -1;
      memcpy(ready, taken, sizeof ready);
      take(taken, left = DELIVERY, 2048);
      due_s += DELIVERY / rate_hz;
    }
    int count = fmin(left, most);
    memcpy(buffers[0], ready + 2 * (DELIVERY - left), 8 * count);
    return left -= count, count;
  }
};

static Registry registry(
    "sdrplay", [](const Kwargs &) { return KwargsList{{{"label", "SDRplay Dev0 RSP1A 1234"}, {"serial", "1234"}}}; },
    [](const Kwargs &) -> Device * { return new Rsp(); }, SOAPY_SDR_ABI_VERSION);
