// A played libhackrf and libairspy, for preloading below Debian's real SoapySDR modules. Neither can transmit.
#include <pthread.h>
#include <string.h>
#include "air.h"

#define USB_ERROR -1000
#define INVALID -2

static int radio;
static volatile int streaming;
static pthread_t thread;
static int (*callback)(void *);
static void *context;
static float iq[2 * 131072];

// A wrong handle would crash the real library.
static int order(void *device) {
  if (device != &radio) abort();
  return fails() ? USB_ERROR : 0;
}

static int tune(void *device, double hz) {
  if (order(device)) return USB_ERROR;
  note("center", center_hz = hz);
  return 0;
}

static int start(void *(*run)(void *), int (*to)(void *), void *with) {
  callback = to, context = with, streaming = 1;
  return pthread_create(&thread, NULL, run, NULL);
}

static int stop(void) {
  if (streaming) streaming = 0, pthread_join(thread, NULL);
  return 0;
}

// Each transfer is taken as its time begins, so an order shows only in the one after.
static void *run_hackrf(void *unused) {
  static int8_t bytes[262144];
  struct { void *device, *buffer; int length, valid; void *rx, *tx; } transfer = {&radio, bytes, 262144, 262144, context};
  for (double at_s = now_s(); streaming; callback(&transfer)) {
    take(iq, 131072, 128);
    for (int n = 0; n < 262144; n++) bytes[n] = 128 * iq[n];
    sleep_until(at_s += 131072 / rate_hz);
  }
  return NULL;
}

static int amp, lna, mixer;
int hackrf_init(void) { return 0; }
int hackrf_exit(void) { return 0; }
void *hackrf_device_list(void) {
  static struct { void *serials, *boards, *indices; int count; } list = {.count = 1};
  return &list;
}
void hackrf_device_list_free(void *list) {}
int hackrf_device_list_open(void *list, int index, void **device) { return *device = &radio, 0; }
int hackrf_open_by_serial(const char *serial, void **device) { return *device = &radio, 0; }
int hackrf_close(void *device) { return stop(); }
int hackrf_board_id_read(void *device, uint8_t *id) { return *id = 2, 0; }
int hackrf_version_string_read(void *device, char *text, uint8_t length) { return strcpy(text, "played"), 0; }
int hackrf_board_partid_serialno_read(void *device, uint32_t *words) {
  return memcpy(words, (uint32_t[]){1, 2, 0, 0, 0x457863c8, 0x2b3f1a5f}, 24), 0;
}
int hackrf_set_sample_rate(void *device, double hz) { return rate_hz = hz, 0; }
int hackrf_set_baseband_filter_bandwidth(void *device, uint32_t hz) { return 0; }
int hackrf_set_antenna_enable(void *device, uint8_t on) { return note("bias-tee", on), 0; }
int hackrf_set_freq(void *device, uint64_t hz) { return tune(device, hz); }
int hackrf_set_amp_enable(void *device, uint8_t on) { return order(device) ?: (amp = on, early_db = 11 * amp + lna, 0); }
int hackrf_set_lna_gain(void *device, uint32_t db) {
  return db > 40 ? INVALID : order(device) ?: (lna = db & ~7, early_db = 11 * amp + lna, 0);
}
int hackrf_set_vga_gain(void *device, uint32_t db) { return db > 62 ? INVALID : order(device) ?: (late_db = db & ~1, 0); }
int hackrf_start_rx(void *device, int (*to)(void *), void *with) { return start(run_hackrf, to, with); }
int hackrf_stop_rx(void *device) { return stop(); }
int hackrf_is_streaming(void *device) { return streaming ? 1 : -1003; }
int hackrf_start_tx(void) { abort(); }
int hackrf_set_txvga_gain(void) { abort(); }

// The library's filter leaves a sine that fills the converter at 0.5.
static void *run_airspy(void *unused) {
  struct { void *device, *context, *samples; int count; uint64_t dropped; int type; } transfer = {&radio, context, iq, 65536};
  for (double at_s = now_s(); streaming; callback(&transfer)) {
    take(iq, 65536, 2048);
    for (int n = 0; n < 2 * 65536; n++) iq[n] /= 2;
    sleep_until(at_s += 65536 / rate_hz);
  }
  return NULL;
}

// The R820T's gain at each index, in dB.
static const double LNA[] = {0, 0.9, 2.2, 6.2, 10, 11.3, 14.4, 16.6, 19.2, 22.3, 24.9, 26.3, 28.2, 28.7, 32.2, 32.2};
static const double MIXER[] = {0, 0.5, 1.5, 2.5, 4.4, 5.3, 6.3, 8.8, 10.5, 11.5, 12.3, 13.9, 15.2, 15.8, 16.1, 15.3};
static const double VGA[] = {0, 2.6, 5.2, 8.2, 12.4, 15.9, 18.3, 19.6, 21, 24.2, 27.8, 31.2, 34.7, 38.4, 41.9, 45.5};

int airspy_list_devices(uint64_t *serials, int most) { return serials ? *serials = 0x0a74068c82f5c93, 1 : 1; }
int airspy_open_sn(void **device, uint64_t serial) { return *device = &radio, 0; }
int airspy_close(void *device) { return stop(); }
int airspy_get_samplerates(void *device, uint32_t *out, uint32_t count) {
  return count ? (out[0] = 10000000, out[1] = 2500000) : (*out = 2), 0;
}
int airspy_set_samplerate(void *device, uint32_t hz) { return rate_hz = hz, 0; }
int airspy_set_sample_type(void *device, int type) { return 0; }
int airspy_set_lna_agc(void *device, uint8_t on) { return 0; }
int airspy_set_mixer_agc(void *device, uint8_t on) { return 0; }
int airspy_set_rf_bias(void *device, uint8_t on) { return note("bias-tee", on), 0; }
int airspy_set_freq(void *device, uint32_t hz) { return tune(device, hz); }
int airspy_set_lna_gain(void *device, uint8_t at) { return order(device) ?: (lna = at, early_db = LNA[lna] + MIXER[mixer], 0); }
int airspy_set_mixer_gain(void *device, uint8_t at) { return order(device) ?: (mixer = at, early_db = LNA[lna] + MIXER[mixer], 0); }
int airspy_set_vga_gain(void *device, uint8_t at) { return order(device) ?: (late_db = VGA[at], 0); }
int airspy_start_rx(void *device, int (*to)(void *), void *with) { return start(run_airspy, to, with); }
int airspy_stop_rx(void *device) { return stop(); }
int airspy_is_streaming(void *device) { return streaming; }
