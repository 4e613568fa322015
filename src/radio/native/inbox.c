// The driver's sample callback. libusb runs it on whichever thread is inside the driver, the retuning one included,
// and holds its event lock meanwhile. So calls never overlap, and none may wait or enter JavaScript.
// Bun compiles it at run time with no headers or libraries: libc's functions come in the inbox. See inbox.ts.

typedef struct {
  long (*write)(int, const void *, unsigned long);
  void *(*memcpy)(void *, const void *, unsigned long);
  int (*clock_gettime)(int, long *);
  long clock, pipe;
  unsigned char *slots;
  unsigned long slot_bytes, slot_count, filled, missed_bytes;
  volatile unsigned long emptied;
} Inbox;

void deliver(unsigned char *bytes, unsigned length, Inbox *inbox) {
  long time[2], note[3];
  if (length > inbox->slot_bytes || inbox->filled - inbox->emptied >= inbox->slot_count) {
    inbox->missed_bytes += length;
    return;
  }
  inbox->clock_gettime(inbox->clock, time);
  inbox->memcpy(inbox->slots + inbox->filled++ % inbox->slot_count * inbox->slot_bytes, bytes, length);
  note[0] = length;
  note[1] = inbox->missed_bytes;
  note[2] = time[0] * 1000000000 + time[1];
  inbox->missed_bytes = 0;
  // The pipe wakes the reader, and orders the copy before its reading. It has room for a note from every slot.
  inbox->write(inbox->pipe, note, sizeof note);
}

void *callback(void) { return deliver; }
