// What the played HackRF, Airspy and SDRplay share: noise, a homer, a converter, and orders that may fail.
// RADIO_SCENE names a file of the numbers in `scene`, read at each delivery and order. RADIO_LOG gets what was done.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define NOISE_VALUES (1 << 19)

// Levels are in dB of the converter's rail, at a gain of 0 dB. Each step is `stretch` times what its maker says.
static struct { double noise_db, signal_db, signal_hz, sweeps, blinks, stretch, fail_one_in, own_noise_db; } scene;
static volatile double center_hz, rate_hz, early_db, late_db;
static float noise[NOISE_VALUES];

static void read_scene(void) {
  FILE *file = fopen(getenv("RADIO_SCENE"), "r");
  for (unsigned n = 0; n < sizeof scene / sizeof(double); n++)
    if (fscanf(file, "%lf", (double *)&scene + n) != 1) abort();
  fclose(file);
}

static void note(const char *what, double value) {
  FILE *file = fopen(getenv("RADIO_LOG"), "a");
  fprintf(file, "%s %.1f\n", what, value);
  fclose(file);
}

static int fails(void) {
  static int orders;
  read_scene();
  return scene.fail_one_in && ++orders % (int)scene.fail_one_in == 0;
}

static double now_s(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static void sleep_until(double at_s) {
  struct timespec time = {(time_t)at_s, (long)(1e9 * fmod(at_s, 1))};
  while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL)) {}
}

static double amplitude(double db) { return pow(10, db / 20); }

// Fills I and Q, with the rail as 1, as the radio now stands. The converter has `steps` on each side of zero.
static void take(float *iq, int samples, float steps) {
  static double time_s, turns, sweep_turns;
  if (!noise[0])
    for (int n = 0; n < NOISE_VALUES; n++) noise[n] = sqrt(-2 * log(1 - drand48())) * cos(2 * M_PI * drand48());
  read_scene();
  double late = scene.stretch * late_db, gain_db = scene.stretch * early_db + late;
  // The antenna's noise, that which arises before the last stage, and the converter's.
  float sigma = hypot(hypot(amplitude(scene.noise_db + gain_db), amplitude(scene.own_noise_db + late)), 0.5 / steps);
  const float *hiss = noise + lrand48() % (NOISE_VALUES - 2 * samples);
  double offset_hz = scene.signal_hz - center_hz, step = 2 * M_PI * offset_hz / rate_hz;
  float level = fabs(offset_hz) < rate_hz / 2 ? amplitude(scene.signal_db + gain_db) : 0;
  float step_re = cos(step), step_im = sin(step);
  for (int from = 0; from < samples; from += 64) {
    float size = scene.blinks && fmod(time_s, 0.17) < 0.08 ? 0 : level;
    if (scene.sweeps) size *= 1 + 0.9 * sin(2 * M_PI * sweep_turns);
    float re = size * cos(2 * M_PI * turns), im = size * sin(2 * M_PI * turns);
    for (int n = 2 * from; n < 2 * (from + 64); n += 2) {
      iq[n] = re, iq[n + 1] = im;
      re = iq[n] * step_re - im * step_im, im = iq[n] * step_im + im * step_re;
    }
    time_s += 64 / rate_hz;
    turns = fmod(turns + 64 * offset_hz / rate_hz, 1);
    sweep_turns += 64 / rate_hz * (1500 - 1100 * fmod(3 * time_s, 1));
  }
  for (int n = 0; n < 2 * samples; n++) {
    float value = steps * (iq[n] + sigma * hiss[n]) + steps + 0.5f;
    iq[n] = ((int)(value < 0 ? 0 : value > 2 * steps - 1 ? 2 * steps - 1 : value) - steps) / steps;
  }
}
