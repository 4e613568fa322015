// SoapySDR returns a range as a struct, which bun:ffi cannot receive.

typedef struct { double minimum, maximum, step; } Range;

// The compiler calls it to copy a struct.
void *memmove(void *to, const void *from, unsigned long bytes) {
  while (bytes--) ((char *)to)[bytes] = ((const char *)from)[bytes];
  return to;
}

void gain_range(Range (*get)(void *, int, unsigned long), void *device, int direction, unsigned long channel, Range *out) {
  *out = get(device, direction, channel);
}
