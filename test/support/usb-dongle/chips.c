// The RTL2832U and its Rafael tuner. Frequency, rate and gain follow from the registers that the driver writes.

static int is_model(const Dongle *dongle, const char *model) { return !strcmp(dongle->model, model); }
static int is_r828d(const Dongle *dongle) { return is_model(dongle, "v4") || is_model(dongle, "r828d"); }
static int streaming_chance(const Dongle *dongle, double one_in) {
  return dongle->claimer && dongle->claimer->streamer && one_in > 0 && drand48() * one_in < 1;
}

// What each step of the first amplifier and of the mixer adds, in tenths of a dB, as osmocom measured them.
static double gain_db(const Dongle *dongle) {
  static const int LNA[] = {0, 9, 13, 40, 38, 13, 31, 22, 26, 31, 26, 14, 19, 5, 35, 13};
  static const int MIXER[] = {0, 5, 10, 10, 19, 9, 10, 25, 17, 10, 8, 16, 13, 6, 3, -8};
  int tenths = 0;
  for (int step = 0; step < 16; step++)
    tenths += (step <= (dongle->tuner[5] & 15)) * LNA[step] + (step <= (dongle->tuner[7] & 15)) * MIXER[step];
  return tenths / 10.0;
}

static double rate_hz(const Dongle *dongle) {
  const uint8_t *r = &dongle->demod[1][0x9f];
  uint32_t ratio = r[0] << 24 | r[1] << 16 | r[2] << 8 | r[3];
  // The driver's correction for the crystal: 14 bits with a sign, in steps of 2^-24.
  int correction = (int16_t)(dongle->demod[1][0x3e] << 10 | dongle->demod[1][0x3f] << 2) >> 2;
  return (1 + set.ppm / 1e6) * (1 + correction / 16777216.0) * (ratio ? CRYSTAL_HZ * (1 << 22) / (ratio | (ratio & 1 << 27) << 1) : 2.048e6);
}

// Where the registers put the centre: the tuner's synthesizer, less the demodulator's intermediate frequency.
static void follow_registers(Dongle *dongle) {
  const uint8_t *t = dongle->tuner, *d = &dongle->demod[1][0x19];
  double steps = 13 + 4 * (t[0x14] & 63) + (t[0x14] >> 6) + (t[0x12] & 8 ? 0 : (t[0x16] << 8 | t[0x15]) / 65536.0);
  double oscillator_hz = 2 * (is_model(dongle, "r828d") ? 16e6 : CRYSTAL_HZ) * steps;
  int32_t shift = (int32_t)((uint32_t)(d[0] << 16 | d[1] << 8 | d[2]) << 10) >> 10;
  int holds = dongle->locked && oscillator_hz > 1.75e9 && oscillator_hz < 3.9e9;
  dongle->center_hz = holds ? oscillator_hz / (2 << (t[0x10] >> 5)) + shift * CRYSTAL_HZ / (1 << 22) : 0;
}

static uint8_t mirrored(uint8_t byte) {
  uint8_t result = 0;
  for (int bit = 0; bit < 8; bit++) result |= (byte >> bit & 1) << (7 - bit);
  return result;
}

static int i2c(Dongle *dongle, int address, int reading, uint8_t *data, int length) {
  if (address == 0xa0) return reading ? memset(data, 0xff, length), length : length;
  int repeating = dongle->demod[1][1] & 8;
  if (!repeating || is_model(dongle, "no-tuner") || address != (is_r828d(dongle) ? 0x74 : 0x34)) return STALL;
  if (reading) {
    uint8_t status[16] = {0x96, 0, dongle->center_hz ? 0x40 : 0, 0, is_r828d(dongle) || is_model(dongle, "v4l") ? 0x18 : 0x28};
    for (int n = 0; n < length; n++) data[n] = mirrored(status[n & 15]);
    return length;
  }
  for (int n = 1; n < length; n++) {
    int at = (data[0] + n - 1) & 31;
    dongle->tuner[at] = data[n];
    if (at == 0x14) dongle->locked = !streaming_chance(dongle, set.unlock_one_in);
    if (at == 0x14) note(dongle, dongle->locked ? "locked" : "unlocked");
  }
  return length;
}

static int string_descriptor(const Dongle *dongle, int index, uint8_t *data, int length) {
  const char *blog = is_model(dongle, "v4") ? "Blog V4" : is_model(dongle, "v4l") ? "Blog V4L" : NULL;
  const char *text = (const char *[]){"", blog ? "RTLSDRBlog" : "Realtek", blog ?: "RTL2838UHIDIR", dongle->serial}[index & 3];
  uint8_t whole[64] = {4, LIBUSB_DT_STRING, index ? 0 : 0x09, index ? 0 : 0x04};
  for (int n = 0; text[n]; n++) whole[2 + 2 * n] = text[n], whole[0] = 4 + 2 * n;
  if (length > whole[0]) length = whole[0];
  return memcpy(data, whole, length), length;
}

// Carries out one control transfer. Returns the bytes moved, or STALL.
static int control(Dongle *dongle, int type, int request, int value, int index, uint8_t *data, int length) {
  int reading = type & LIBUSB_ENDPOINT_IN, block = index >> 8, result = length;
  if (!(type & LIBUSB_REQUEST_TYPE_VENDOR)) {
    if (request == LIBUSB_REQUEST_GET_DESCRIPTOR) return string_descriptor(dongle, value & 255, data, length);
    return data[0] = 1;
  }
  uint8_t *registers = block == 0 ? &dongle->demod[index & 15][value >> 8] : block == 2 ? &dongle->system[value & 7] : NULL;
  int opens_repeater = registers == &dongle->demod[1][1] && !reading && data[0] & 8;
  // The fault that owners report: the write that opens the I2C repeater stalls, so the tuner's first write does too.
  if (opens_repeater && streaming_chance(dongle, set.stall_one_in)) return note(dongle, "stall"), STALL;
  if (registers == &dongle->system[1] && !reading && (data[0] ^ *registers) & 1) note(dongle, "bias-tee %d", data[0] & 1);
  double before_db = gain_db(dongle);
  if (block == 6) result = i2c(dongle, value, reading, data, length);
  else if (registers) reading ? memcpy(data, registers, length) : memcpy(registers, data, length);
  else if (reading) memset(data, 0, length);
  double before_hz = dongle->center_hz;
  follow_registers(dongle);
  if (dongle->center_hz != before_hz) note(dongle, "center %.0f", dongle->center_hz);
  if (gain_db(dongle) != before_db) note(dongle, "gain %.1f", gain_db(dongle));
  return result;
}
