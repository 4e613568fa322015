// A stand-in for librtlsdr.so.0: dongles that hear a scene, paced by the clock. It shares no code with src/simulator.
// The scene is the text file $STAND_IN/scene, read again whenever it is replaced; stand-in.ts writes it.
// Each call that changes a dongle is appended to $STAND_IN/calls.
#include <complex.h>
#include <math.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { MOST_DONGLES = 4, MOST_SIGNALS = 256, PIECE = 512, NOISES = 1 << 16 };

typedef struct {
  char kind[16], hex[40];
  double hz, cn0, from, to;
} Signal;

typedef struct {
  struct { char state[16], serial[32], product[32]; } dongles[MOST_DONGLES];
  Signal signals[MOST_SIGNALS];
  int dongle_count, signal_count;
  double retune_s, late_s, block_bytes, ppm, dc, image, dropped_s, pace;
} Scene;

typedef struct {
  int socket, open;
  volatile int streaming, cancelled;
  double rate, correction_ppm, gain_db, old_hz, new_hz, switch_time;
} Dongle;

static const int GAINS[] = {0,   9,   14,  27,  37,  77,  87,  125, 144, 157, 166, 197, 207, 229, 254,
                            280, 297, 328, 338, 364, 372, 386, 402, 421, 434, 439, 445, 480, 496};
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Dongle dongles[MOST_DONGLES];
static float noises[NOISES];

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_REALTIME, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static void pause_for(double seconds) {
  for (double until = now() + seconds; seconds > 0; seconds = until - now()) usleep(seconds * 1e6);
}

static FILE *open_file(const char *name, const char *mode) {
  char path[1024];
  snprintf(path, sizeof path, "%s/%s", getenv("STAND_IN"), name);
  return fopen(path, mode);
}

static void record(const Dongle *dongle, const char *call, double value) {
  FILE *file = open_file("calls", "a");
  if (!file) return;
  fprintf(file, "%.4f %d %s %.0f\n", now(), dongle->socket, call, value);
  fclose(file);
}

static void parse(FILE *file, Scene *s) {
  char line[256];
  memset(s, 0, sizeof *s);
  while (fgets(line, sizeof line, file)) {
    Signal *signal = &s->signals[s->signal_count];
    typeof(&s->dongles[0]) dongle = &s->dongles[s->dongle_count];
    sscanf(line, "tuner %lf %lf %lf %lf %lf %lf %lf %lf", &s->retune_s, &s->late_s, &s->block_bytes, &s->ppm, &s->dc,
           &s->image, &s->dropped_s, &s->pace);
    if (s->dongle_count < MOST_DONGLES)
      s->dongle_count += sscanf(line, "dongle %15s %31s %31[^\n]", dongle->state, dongle->serial, dongle->product) == 3;
    if (s->signal_count < MOST_SIGNALS)
      s->signal_count += sscanf(line, "signal %15s %lf %lf %lf %lf %39s", signal->kind, &signal->hz, &signal->cn0,
                                &signal->from, &signal->to, signal->hex) == 6;
  }
}

static Scene scene(void) {
  static Scene latest;
  static struct timespec read_version;
  struct stat facts;
  pthread_mutex_lock(&lock);
  FILE *file = open_file("scene", "r");
  if (file && !fstat(fileno(file), &facts) && memcmp(&facts.st_mtim, &read_version, sizeof read_version)) {
    read_version = facts.st_mtim;
    parse(file, &latest);
  }
  if (file) fclose(file);
  Scene copy = latest;
  pthread_mutex_unlock(&lock);
  return copy;
}

static int is(const Scene *s, int socket, const char *state) { return !strcmp(s->dongles[socket].state, state); }

// As in the real library, dongles are numbered afresh when one is unplugged.
static int socket_of(const Scene *s, int index) {
  for (int socket = 0; socket < s->dongle_count; socket++)
    if (!is(s, socket, "unplugged") && index-- == 0) return socket;
  return -1;
}

// 160 ms of carrier, then biphase-L at 400 bit/s and 1.1 rad.
static float complex burst_at(const Signal *signal, double age) {
  int half_bit = floor((age - 0.16) * 800), bit = half_bit / 2;
  if (half_bit < 0) return 1;
  char digit = signal->hex[bit / 4];
  if (!digit) return 0;
  int one = (digit > '9' ? digit - 'A' + 10 : digit - '0') >> (3 - bit % 4) & 1;
  return one != half_bit % 2 ? 0.4536f + 0.8912f * I : 0.4536f - 0.8912f * I;
}

// Keyed on for 37 % of each cycle of a tone that falls from 1400 to 500 Hz three times a second.
static float complex homer_at(double age) {
  double within = age - (long)(age * 3) / 3.0, cycles = 1400 * within - 1350 * within * within;
  return cycles - (long)cycles < 0.37 ? 1.644f : 0;
}

static void add_signal(float complex *iq, const Signal *signal, double time, double rate, double offset_hz) {
  if (time >= signal->to || time + PIECE / rate < signal->from || fabs(offset_hz) > rate / 2) return;
  double age = time - signal->from, length = signal->to - signal->from;
  float complex turn = cexp(2 * M_PI * I * offset_hz / rate);
  float complex phasor = sqrt(pow(10, signal->cn0 / 10) * 2 / rate) * cexp(2 * M_PI * I * fmod(offset_hz * age, 1));
  for (int n = 0; n < PIECE; n++, age += 1 / rate, phasor *= turn) {
    if (age < 0 || age >= length) continue;
    iq[n] += phasor * (signal->kind[0] == 'b' ? burst_at(signal, age) : signal->kind[0] == 'h' ? homer_at(age) : 1);
  }
}

static uint8_t convert(float value) { return value < 0 ? 0 : value > 255 ? 255 : (uint8_t)(value + 0.5f); }

static void render(uint8_t *bytes, const Dongle *dongle, const Scene *s, double time, uint64_t *seed) {
  float complex iq[PIECE] = {0};
  double error = 1 + (s->ppm - dongle->correction_ppm) / 1e6;
  double center_hz = (time < dongle->switch_time ? dongle->old_hz : dongle->new_hz) * error;
  for (int n = 0; n < s->signal_count; n++) add_signal(iq, &s->signals[n], time, dongle->rate, s->signals[n].hz - center_hz);
  // The antenna's noise spans 4 steps at 40 dB of gain, and the converter adds half a step of its own.
  float scale = 4 * pow(10, (dongle->gain_db - 40) / 20), noise = sqrt(scale * scale + 0.25);
  for (int n = 0; n < PIECE; n++) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    bytes[2 * n] = convert(127.5f + s->dc + scale * (1 + s->image) * crealf(iq[n]) + noise * noises[*seed >> 48]);
    bytes[2 * n + 1] = convert(127.5f + s->dc + scale * (1 - s->image) * cimagf(iq[n]) + noise * noises[*seed >> 32 & 0xffff]);
  }
}

__attribute__((constructor)) static void draw_noises(void) {
  unsigned short seed[3] = {4, 0, 6};
  for (int n = 0; n < NOISES; n += 2) {
    noises[n] = sqrt(-2 * log(1 - erand48(seed))) * cos(2 * M_PI * erand48(seed));
    noises[n + 1] = -noises[n];
  }
}

uint32_t rtlsdr_get_device_count(void) {
  Scene s = scene();
  int count = 0;
  while (socket_of(&s, count) >= 0) count++;
  return count;
}

int rtlsdr_open(Dongle **out, uint32_t index) {
  Scene s = scene();
  int socket = socket_of(&s, index);
  if (socket < 0) return -1;
  if (is(&s, socket, "denied")) return -3;
  if (is(&s, socket, "busy") || dongles[socket].open) return -6;
  *out = &dongles[socket];
  **out = (Dongle){.socket = socket, .open = 1, .rate = 2048000, .gain_db = 40};
  record(*out, "open", 0);
  return 0;
}

int rtlsdr_close(Dongle *dongle) {
  while (dongle->streaming) pause_for(0.001);
  record(dongle, "close", 0);
  dongle->open = 0;
  return 0;
}

int rtlsdr_set_sample_rate(Dongle *dongle, uint32_t rate) {
  if (rate <= 225000 || (rate > 300000 && rate <= 900000) || rate > 3200000) return -22;
  record(dongle, "rate", dongle->rate = rate);
  return 0;
}

// The call takes retune_s, and the old band lingers for late_s more.
int rtlsdr_set_center_freq(Dongle *dongle, uint32_t hz) {
  Scene s = scene();
  if (is(&s, dongle->socket, "unplugged")) return -1;
  record(dongle, "frequency", hz);
  pause_for(s.retune_s);
  if (now() >= dongle->switch_time) dongle->old_hz = dongle->new_hz;
  dongle->switch_time = now() + s.late_s;
  dongle->new_hz = hz;
  return 0;
}

int rtlsdr_reset_buffer(Dongle *dongle) { return record(dongle, "reset", 0), 0; }

int rtlsdr_read_async(Dongle *dongle, void (*callback)(uint8_t *, uint32_t, void *), void *context, uint32_t buffers,
                      uint32_t length) {
  Scene s = scene();
  if (s.block_bytes) length = s.block_bytes;
  if (length == 0 || length % (2 * PIECE)) length = 262144;
  uint8_t *bytes = malloc(length);
  uint64_t seed = dongle->socket + 1;
  double start = now(), dropped_before = s.dropped_s, samples = 0;
  record(dongle, "read", buffers);
  dongle->cancelled = 0;
  dongle->streaming = 1;
  for (; !dongle->cancelled && !is(&s, dongle->socket, "unplugged"); s = scene(), samples += length / 2) {
    double time = start + s.dropped_s - dropped_before + samples / dongle->rate;
    pause_for(start + (time + length / 2 / dongle->rate - start) / s.pace - now());
    if (is(&s, dongle->socket, "stalled")) continue;
    for (uint32_t at = 0; at < length / 2; at += PIECE) render(bytes + 2 * at, dongle, &s, time + at / dongle->rate, &seed);
    callback(bytes, length, context);
  }
  dongle->streaming = 0;
  free(bytes);
  return 0;
}

int rtlsdr_cancel_async(Dongle *dongle) { return dongle->streaming ? (dongle->cancelled = 1, 0) : -2; }

#ifndef ESSENTIALS_ONLY
int rtlsdr_get_device_usb_strings(uint32_t index, char *maker, char *product, char *serial) {
  Scene s = scene();
  int socket = socket_of(&s, index);
  if (socket < 0 || is(&s, socket, "denied")) return -3;
  strcpy(maker, strstr(s.dongles[socket].product, "Blog") ? "RTLSDRBlog" : "Realtek");
  strcpy(product, s.dongles[socket].product);
  strcpy(serial, s.dongles[socket].serial);
  return 0;
}

int rtlsdr_get_tuner_gains(Dongle *dongle, int *gains) {
  if (gains) memcpy(gains, GAINS, sizeof GAINS);
  return sizeof GAINS / sizeof *GAINS;
}

int rtlsdr_set_tuner_gain(Dongle *dongle, int tenths) { return dongle->gain_db = tenths / 10.0, record(dongle, "gain", tenths), 0; }
int rtlsdr_set_freq_correction(Dongle *dongle, int ppm) { return record(dongle, "ppm", dongle->correction_ppm = ppm), 0; }
int rtlsdr_set_tuner_gain_mode(Dongle *dongle, int manual) { return record(dongle, "manual", manual), 0; }
int rtlsdr_set_bias_tee(Dongle *dongle, int on) { return record(dongle, "bias", on), 0; }
int rtlsdr_get_tuner_type(Dongle *dongle) { return 5; }
const char *rtlsdr_get_device_name(uint32_t index) { return "Stand-in"; }

// Debian's rtl_tcp links to these too.
int rtlsdr_set_agc_mode() { return 0; }
int rtlsdr_set_direct_sampling() { return 0; }
int rtlsdr_set_offset_tuning() { return 0; }
int rtlsdr_set_testmode() { return 0; }
int rtlsdr_set_tuner_if_gain() { return 0; }
int rtlsdr_set_xtal_freq() { return 0; }
#endif

#ifdef KNOWS_V4
const char *const v4_message = "RTL-SDR Blog V4 Detected\n";
#endif
