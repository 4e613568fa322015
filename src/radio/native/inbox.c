// The driver's sample callback. libusb runs it on whichever thread is inside the driver, the retuning one included,
// and holds its event lock meanwhile. So calls never overlap, and none may wait or enter JavaScript.
// Bun compiles it at run time with no headers or libraries: libc's functions come in the inbox. See inbox.ts.

typedef struct {
  double slot, length, missed_bytes, arrived_s;
} Note;

typedef struct {
  long (*write)(int, const void *, unsigned long);
  void *(*memcpy)(void *, const void *, unsigned long);
  int (*clock_gettime)(int, long *);
  long clock, pipe;
  Note *notes;
  unsigned char *slots;
  long slot_bytes, slot_count, filled, told, first, missed_bytes;
  volatile long emptied;
  volatile double rests_until_s;
} Inbox;

void deliver(unsigned char *bytes, unsigned length, Inbox *inbox) {
  long time[2], slot;
  Note *note = inbox->notes + inbox->filled % inbox->slot_count;
  unsigned char untold;
  if (length > inbox->slot_bytes || inbox->filled - inbox->emptied >= inbox->slot_count) {
    inbox->missed_bytes += length;
    return;
  }
  // An empty inbox starts again from the front, so that its far slots cost memory only once they are needed.
  if (inbox->filled == inbox->emptied) inbox->first = inbox->filled;
  slot = (inbox->filled - inbox->first) % inbox->slot_count;
  inbox->clock_gettime(inbox->clock, time);
  inbox->memcpy(inbox->slots + slot * inbox->slot_bytes, bytes, length);
  note->slot = slot;
  note->length = (long)length;
  note->missed_bytes = inbox->missed_bytes;
  note->arrived_s = time[0] + time[1] / 1e9;
  inbox->missed_bytes = 0;
  untold = ++inbox->filled - inbox->told;
  if (note->arrived_s < inbox->rests_until_s && inbox->filled - inbox->emptied < inbox->slot_count / 4) return;
  inbox->told = inbox->filled;
  // The pipe wakes the reader, and orders the copy before its reading. It has room for a byte from every slot.
  inbox->write(inbox->pipe, &untold, 1);
}

void *callback(void) { return deliver; }
