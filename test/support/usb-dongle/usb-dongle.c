// RTL2832U dongles played at the level of Linux's usbfs, so that the real librtlsdr and the real libusb (its event
// lock, its reaping and its threads) run above them. It is loaded with LD_PRELOAD; dongles.ts builds and drives it.
// Not modelled: filters, settling, and tuners other than Rafael's.
#define _GNU_SOURCE
#include <complex.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <libusb-1.0/libusb.h>
#include <linux/usbdevice_fs.h>
#include <math.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define REAL(name) ((typeof(&name))dlsym(RTLD_NEXT, #name))

enum { MOST_DONGLES = 4, MOST_HANDLES = 16, MOST_URBS = 256, MOST_SIGNALS = 1024, RUN = 2048 };
enum { NOISES = 1 << 16, PIPE_BYTES = 4096, STALL = -EPIPE };
static const double CRYSTAL_HZ = 28.8e6;

typedef struct usbdevfs_urb Urb;
typedef struct { Urb *at[MOST_URBS]; int count; } Urbs;
typedef struct Dongle Dongle;
typedef struct { double from_s, to_s, hz, cn0; char kind[8], hex[128]; const float *envelope; } Signal;

// One open file of usbfs. It is a pipe's writing end: writable while there is something to reap, broken once unplugged.
typedef struct {
  Dongle *dongle;
  int fd, far_fd, writable, gone;
  pid_t streamer;
  Urbs controls, bulks, done;
} Handle;

struct Dongle {
  int socket, locked;
  char state[16], model[16], serial[16];
  Handle *claimer;
  uint8_t demod[16][256], tuner[32], system[16];
  double control_due, sampled_until, center_hz;
  uint64_t seed;
};

static struct { double control_ms, stall_one_in, unlock_one_in, ppm, dc, noise_db, loss_db, gap_from_s, gap_to_s; } set;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t news;
static Dongle dongles[MOST_DONGLES];
static Handle handles[MOST_HANDLES];
static Signal signals[MOST_SIGNALS];
static int signal_count;
static float noises[NOISES];
// On the monotonic clock, and in Unix time.
static double started, started_unix;
static FILE *diary;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9 - started;
}

static void note(const Dongle *dongle, const char *format, ...) {
  if (!diary) return;
  va_list values;
  va_start(values, format);
  fprintf(diary, "%.4f %d ", started_unix + now(), dongle->socket);
  vfprintf(diary, format, values);
  fputc('\n', diary);
  va_end(values);
}

static int is_state(const Dongle *dongle, const char *state) { return !strcmp(dongle->state, state); }

// Reads the scene whenever its file has changed. dongles.ts writes it.
static void read_scene(void) {
  static time_t version = -1;
  struct stat entry;
  const char *path = getenv("DONGLE_SCENE");
  if (stat(path, &entry) || entry.st_mtime == version) return;
  version = entry.st_mtime;
  FILE *file = fopen(path, "re");
  if (!file) return;
  Dongle *d = dongles;
  signal_count = 0;
  for (char line[256]; fgets(line, sizeof line, file);) {
    Signal *s = &signals[signal_count];
    if (sscanf(line, "set %lf %lf %lf %lf %lf %lf %lf", &set.control_ms, &set.stall_one_in, &set.unlock_one_in, &set.ppm, &set.dc,
               &set.noise_db, &set.loss_db) == 7) continue;
    if (sscanf(line, "gap %lf %lf", &set.gap_from_s, &set.gap_to_s) == 2) set.gap_from_s -= started_unix, set.gap_to_s -= started_unix;
    else if (d < dongles + MOST_DONGLES && sscanf(line, "dongle %15s %15s %15s", d->state, d->model, d->serial) == 3) d++;
    else if (signal_count < MOST_SIGNALS &&
             sscanf(line, "signal %7s %lf %lf %lf %lf %127s", s->kind, &s->from_s, &s->to_s, &s->hz, &s->cn0, s->hex) == 6)
      s->from_s -= started_unix, s->to_s -= started_unix, s->envelope = NULL, signal_count++;
  }
  fclose(file);
}

#include "chips.c"
#include "air.c"
#include "usbfs.c"

// Discovery. These are the only calls of libusb that are replaced, since there is no sysfs to find a dongle in.

static const uint8_t DESCRIPTORS[] = {
    18, 1, 0x00, 0x02, 0, 0, 0, 64, 0xda, 0x0b, 0x38, 0x28, 0x00, 0x01, 1, 2, 3, 1,  // device 0bda:2838
    9,  2, 25, 0, 1, 1, 0, 0x80, 250,                                                // configuration
    9,  4, 0, 0, 1, 255, 255, 255, 0,                                                // interface
    7,  5, 0x81, 2, 0x00, 0x02, 0};                                                  // bulk endpoint
static __thread struct { libusb_context *context; libusb_device *list[MOST_DONGLES + 1]; } listing;
static libusb_device_handle *wrappers[MOST_HANDLES];

static Dongle *dongle_of(libusb_device *device) {
  return (Dongle *)device >= dongles && (Dongle *)device < dongles + MOST_DONGLES ? (Dongle *)device : NULL;
}

static void start(void) {
  struct timespec date;
  clock_gettime(CLOCK_REALTIME, &date);
  started = now();
  started_unix = date.tv_sec + date.tv_nsec / 1e9;
  srand48(406);
  if (getenv("DONGLE_LOG") && (diary = fopen(getenv("DONGLE_LOG"), "ae"))) setlinebuf(diary);
  for (int n = 0; n < NOISES; n++) noises[n] = sqrt(-2 * log(1 - drand48())) * cos(2 * M_PI * drand48());
  for (int n = 0; n < MOST_DONGLES; n++) dongles[n] = (Dongle){.socket = n, .state = "unplugged", .locked = 1, .seed = n};
  read_scene();
  pthread_condattr_t monotonic;
  pthread_condattr_init(&monotonic);
  pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
  pthread_cond_init(&news, &monotonic);
  pthread_create(&(pthread_t){0}, NULL, run_bus, NULL);
}

int libusb_init(libusb_context **context) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, start);
  libusb_set_option(NULL, LIBUSB_OPTION_NO_DEVICE_DISCOVERY);
  return REAL(libusb_init)(context);
}

ssize_t libusb_get_device_list(libusb_context *context, libusb_device ***list) {
  int count = 0;
  pthread_mutex_lock(&lock);
  for (int n = 0; n < MOST_DONGLES; n++)
    if (!is_state(&dongles[n], "unplugged")) listing.list[count++] = (libusb_device *)&dongles[n];
  pthread_mutex_unlock(&lock);
  listing.list[count] = NULL;
  listing.context = context;
  return *list = listing.list, count;
}

void libusb_free_device_list(libusb_device **list, int unref) {}

int libusb_get_device_descriptor(libusb_device *device, struct libusb_device_descriptor *out) {
  return dongle_of(device) ? memcpy(out, DESCRIPTORS, sizeof *out), 0 : REAL(libusb_get_device_descriptor)(device, out);
}

int libusb_open(libusb_device *device, libusb_device_handle **out) {
  if (is_state(dongle_of(device), "denied")) return LIBUSB_ERROR_ACCESS;
  int fd = memfd_create("descriptors", MFD_CLOEXEC), ends[2], at = 0;
  if (write(fd, DESCRIPTORS, sizeof DESCRIPTORS) < 0 || pipe2(ends, O_CLOEXEC)) abort();
  fcntl(ends[1], F_SETPIPE_SZ, PIPE_BYTES);
  pthread_mutex_lock(&lock);
  while (handles[at].dongle) at++;
  handles[at] = (Handle){.dongle = dongle_of(device), .fd = fd, .far_fd = ends[0], .writable = 1};
  pthread_mutex_unlock(&lock);
  // libusb reads the descriptors from the file, which then becomes the pipe that it polls.
  int result = libusb_wrap_sys_device(listing.context, fd, out);
  pthread_mutex_lock(&lock);
  dup3(ends[1], fd, O_CLOEXEC);
  close(ends[1]);
  show_readiness(&handles[at]);
  wrappers[at] = result ? NULL : *out;
  pthread_mutex_unlock(&lock);
  return result;
}

void libusb_close(libusb_device_handle *wrapper) {
  int at = 0;
  while (wrappers[at] != wrapper) at++;
  wrappers[at] = NULL;
  REAL(libusb_close)(wrapper);
  pthread_mutex_lock(&lock);
  Handle *handle = &handles[at];
  if (handle->dongle->claimer == handle) handle->dongle->claimer = NULL;
  if (!handle->gone) close(handle->far_fd);
  close(handle->fd);
  handle->dongle = NULL;
  pthread_mutex_unlock(&lock);
}
