// The signals, written from their standards. They share no code with the simulator or the decoders.

// At this gain the antenna's noise is 4 steps of the converter, which has 0.4 steps of its own.
static const double USUAL_GAIN_DB = 40.2, USUAL_NOISE_STEPS = 4, CONVERTER_NOISE_STEPS = 0.4;

static int bit_of(const Signal *signal, int place) {
  int digit = signal->hex[place / 4];
  return (digit <= '9' ? digit - '0' : (digit | 32) - 'a' + 10) >> (3 - place % 4) & 1;
}

// A one is an advance and then a retard. There is neither before the message or after it.
static int half_bit_sign(const Signal *burst, int half) {
  if (half < 0 || half >= 8 * (int)strlen(burst->hex)) return 0;
  return bit_of(burst, half / 2) != half % 2 ? 1 : -1;
}

// T.001: 160 ms of carrier, then biphase-L at 400 bit/s and 1.1 rad. An edge is a half sine, 150 µs from 10 % to 90 %.
static float complex first_generation_at(const Signal *burst, double age) {
  int edge = lround((age - 0.16) * 800);
  float before = half_bit_sign(burst, edge - 1), after = half_bit_sign(burst, edge) ?: before;
  float along = fmax(-0.5, fmin(0.5, (age - 0.16 - edge / 800.0) / 254e-6));
  return cexpf(1.1f * I * (before + (after - before) * (1 + sinf(M_PI * along)) / 2));
}

// The Pluto script: at 680 kS/s, a carrier of 2^14, then the same message through a sum of 132 samples that wraps at 16 bits.
static float complex pluto_at(const Signal *burst, double age) {
  const float MESSAGE_SIZE = 26940;
  if (age < 0.16) return 16384 / MESSAGE_SIZE;
  int sample = (age - 0.16) * 680000, half = sample / 850, late = fmin(132, sample % 850 + 1);
  int before = (132 - late) * half_bit_sign(burst, half - 1), after = late * half_bit_sign(burst, half);
  int16_t i = (int)(16384 * cos(1.1) * (abs(before) + abs(after))), q = (int)(16384 * sin(1.1) * (before + after));
  return (i + I * q) / MESSAGE_SIZE;
}

// T.018: offset QPSK in half-sines. Each arm has 25 zeros, then every other bit of the 250 that follow two of padding.
static float complex second_generation_at(const Signal *burst, double age) {
  enum { CHIPS = 38400 };
  static uint8_t codes[2][CHIPS];
  if (!codes[0][0])
    for (int arm = 0; arm < 2; arm++)
      for (int n = 0; n < CHIPS; n++) codes[arm][n] = n < 23 ? (arm ? 0x1ac1fc : 1) >> n & 1 : codes[arm][n - 23] ^ codes[arm][n - 5];
  float arms[2] = {0, 0};
  for (int arm = 0; arm < 2; arm++) {
    double chips = age * CHIPS - arm / 2.0;
    if (chips < 0 || chips >= CHIPS) continue;
    int chip = chips, bit = chip < 6400 ? 0 : bit_of(burst, 2 + 2 * (chip / 256 - 25) + arm);
    arms[arm] = (codes[arm][chip] ^ bit ? -1 : 1) * sinf(M_PI * (chips - chip));
  }
  return arms[0] + I * arms[1];
}

// M.1371: training, flag, the bytes from their low bit, a CRC, stuffing and a flag, in NRZI. Gives each bit's frequency as ±1.
static int ais_levels(const Signal *message, int8_t *levels) {
  int length = 4 * strlen(message->hex), count = 0, ones = 0, level = 1;
  uint16_t check = 0xffff;
  for (int n = -32; n < length + 24; n++) {
    int framing = n < 0 || n >= length + 16;
    int bit = n < -8 ? n & 1 : framing ? 0x7e >> (n & 7) & 1 : n < length ? bit_of(message, n ^ 7) : ~check >> (n - length) & 1;
    if (n >= 0 && n < length) check = check >> 1 ^ ((check ^ bit) & 1 ? 0x8408 : 0);
    levels[count++] = level = bit ? level : -level;
    ones = bit && !framing ? ones + 1 : 0;
    if (ones == 5) levels[count++] = level = -level, ones = 0;
  }
  return count;
}

// GMSK at 9600 bit/s with BT 0.4: each bit turns the phase a quarter, along the integral of a Gaussian-filtered pulse.
static double ramp(double bits) {
  const double sigma = 0.1325 / 0.4;
  return bits * (1 + erf(bits / sigma / M_SQRT2)) / 2 + sigma * exp(-bits * bits / (2 * sigma * sigma)) / sqrt(2 * M_PI);
}

static float complex ais_at(const Signal *message, double age) {
  int8_t levels[700];
  int count = ais_levels(message, levels);
  double bits = age * 9600 - 4, quarters = 0;
  for (int n = 0; n < count && n < bits + 2; n++) quarters += levels[n] * (n < bits - 3 ? 1 : ramp(bits - n) - ramp(bits - n - 1));
  return bits > count + 2 ? 0 : cexp(I * M_PI_2 * quarters);
}

// On for 40 % of each cycle of a tone that falls from 1500 to 600 Hz three times a second.
static float complex homer_at(const Signal *homer, double age) {
  double within = age - floor(3 * age) / 3, cycles = (1500 - 1350 * within) * within;
  return cycles - floor(cycles) < 0.4 ? 1.58f : 0;
}

static float complex carrier_at(const Signal *carrier, double age) { return 1; }

// Any AM. `hex` names a file of its amplitudes, 16,000 to the second.
static float complex am_at(const Signal *station, double age) {
  if (!station->envelope) {
    int file = open(station->hex, O_RDONLY);
    ((Signal *)station)->envelope = mmap(NULL, lseek(file, 0, SEEK_END), PROT_READ, MAP_SHARED, file, 0);
    close(file);
  }
  return station->envelope[(int)(age * 16000)];
}

// Wide FM of two tones, which swings 60 kHz at most.
static float complex fm_at(const Signal *station, double age) {
  return cexp(I * (40000 / 1100.0 * sin(2 * M_PI * 1100 * age) + 20000 / 3700.0 * sin(2 * M_PI * 3700 * age)));
}

// Noise that is drawn 32,000 times a second, and so keeps to about that width.
static float complex hiss_at(const Signal *hiss, double age) {
  uint64_t mixed = (uint64_t)(age * 32000) * 0x9e3779b97f4a7c15u;
  mixed = (mixed ^ mixed >> 31) * 0xbf58476d1ce4e5b9u;
  return M_SQRT1_2 * (noises[mixed >> 48] + I * noises[mixed >> 32 & 0xffff]);
}

// Each shape is worked out afresh every so many samples.
static const struct { const char *name; float complex (*at)(const Signal *, double); int samples; } KINDS[] = {
    {"fgb", first_generation_at, 4}, {"pluto", pluto_at, 1}, {"sgb", second_generation_at, 1}, {"ais", ais_at, 8},
    {"homer", homer_at, 16}, {"carrier", carrier_at, 16}, {"am", am_at, 16}, {"fm", fm_at, 2}, {"hiss", hiss_at, 4}};

static void add(const Signal *signal, float complex *air, int count, double time, double center_hz, double rate, double noise) {
  double offset_hz = signal->hz - center_hz;
  if (time + count / rate < signal->from_s || time >= signal->to_s || fabs(offset_hz) >= rate / 2) return;
  typeof(*KINDS) *kind = KINDS;
  while (strcmp(kind->name, signal->kind)) kind++;
  float complex phasor = noise * sqrt(2 * pow(10, (signal->cn0 - set.loss_db) / 10) / rate) * cexp(2 * M_PI * I * fmod(offset_hz * time, 1));
  float complex turn = cexp(2 * M_PI * I * offset_hz / rate);
  for (int n = 0; n < count;) {
    double at = time + n / rate, age = at - signal->from_s;
    float complex shape = age < 0 || at >= signal->to_s ? 0 : kind->at(signal, age);
    for (int end = n + kind->samples; n < end && n < count; n++, phasor *= turn) air[n] += phasor * shape;
  }
}

static void sample(Dongle *dongle, uint8_t *bytes, int count) {
  if (is_state(dongle, "flat")) return (void)memset(bytes, 127, 2 * count);
  double rate = rate_hz(dongle), antenna_noise = USUAL_NOISE_STEPS * pow(10, (gain_db(dongle) - USUAL_GAIN_DB) / 20);
  float noise = hypot(antenna_noise * pow(10, set.noise_db / 20), CONVERTER_NOISE_STEPS), zero = 128 + set.dc;
  for (int first = 0; first < count; first += RUN) {
    int length = count - first < RUN ? count - first : RUN;
    float complex air[RUN];
    float *values = (float *)air;
    for (int n = 0; n < length; n++) {
      dongle->seed = dongle->seed * 6364136223846793005u + 1;
      values[2 * n] = noise * noises[dongle->seed >> 48], values[2 * n + 1] = noise * noises[dongle->seed >> 32 & 0xffff];
    }
    for (int n = 0; n < signal_count; n++)
      add(&signals[n], air, length, dongle->sampled_until + first / rate, dongle->center_hz * (1 + set.ppm / 1e6), rate, antenna_noise);
    for (int n = 0; n < 2 * length; n++) {
      int value = zero + values[n];
      bytes[2 * first + n] = value < 0 ? 0 : value > 255 ? 255 : value;
    }
  }
}
