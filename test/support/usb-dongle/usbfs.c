// What the kernel does with the files of usbfs, and the thread that plays the bus.

static Urb *take(Urbs *urbs, int at) {
  Urb *urb = urbs->at[at];
  memmove(&urbs->at[at], &urbs->at[at + 1], (--urbs->count - at) * sizeof urb);
  return urb;
}

static void show_readiness(Handle *handle) {
  char page[PIPE_BYTES] = {0};
  int writable = handle->done.count > 0;
  if (handle->gone || writable == handle->writable) return;
  handle->writable = writable;
  if ((writable ? read(handle->far_fd, page, sizeof page) : write(handle->fd, page, sizeof page)) < 0) abort();
}

static void finish(Handle *handle, Urb *urb, int status) {
  urb->status = status;
  handle->done.at[handle->done.count++] = urb;
  show_readiness(handle);
}

// Samples for which no transfer is waiting are lost, as the chip holds next to none.
static void stream_until(Dongle *dongle, double time) {
  Handle *handle = dongle->claimer;
  while (handle && handle->bulks.count && !is_state(dongle, "silent")) {
    Urb *urb = handle->bulks.at[0];
    double gap_in_s = set.gap_from_s - dongle->sampled_until;
    if (gap_in_s * rate_hz(dongle) < 1) dongle->sampled_until = fmax(dongle->sampled_until, set.gap_to_s), gap_in_s = INFINITY;
    int count = fmin(fmin(time - dongle->sampled_until, gap_in_s) * rate_hz(dongle), (urb->buffer_length - urb->actual_length) / 2);
    if (count <= 0) return;
    sample(dongle, (uint8_t *)urb->buffer + urb->actual_length, count);
    dongle->sampled_until += count / rate_hz(dongle);
    urb->actual_length += 2 * count;
    if (urb->actual_length == urb->buffer_length) finish(handle, take(&handle->bulks, 0), 0);
  }
  dongle->sampled_until = time;
}

static void unplug(Handle *handle) {
  while (handle->bulks.count) finish(handle, take(&handle->bulks, 0), -ESHUTDOWN);
  while (handle->controls.count) finish(handle, take(&handle->controls, 0), -ESHUTDOWN);
  if (handle->dongle->claimer == handle) handle->dongle->claimer = NULL;
  handle->gone = 1;
  close(handle->far_fd);
}

// Does what is due on one file, and returns when it next needs attention.
static double serve(Handle *handle, double time) {
  Dongle *dongle = handle->dongle;
  if (is_state(dongle, "unplugged")) return unplug(handle), INFINITY;
  stream_until(dongle, time);
  if (handle->controls.count && time >= dongle->control_due) {
    Urb *urb = take(&handle->controls, 0);
    struct libusb_control_setup *s = urb->buffer;
    int result = control(dongle, s->bmRequestType, s->bRequest, s->wValue, s->wIndex, (uint8_t *)(s + 1), s->wLength);
    urb->actual_length = result < 0 ? 0 : result;
    finish(handle, urb, result < 0 ? result : 0);
  }
  Urb *next = handle->bulks.count ? handle->bulks.at[0] : NULL;
  double full = next ? dongle->sampled_until + (1 + (next->buffer_length - next->actual_length) / 2) / rate_hz(dongle) : INFINITY;
  return fmin(full, handle->controls.count ? dongle->control_due : INFINITY);
}

static void *run_bus(void *unused) {
  pthread_setname_np(pthread_self(), "usb-dongle");
  // A real bus does not wait for the processor. Only root may say so.
  pthread_setschedparam(pthread_self(), SCHED_FIFO, &(struct sched_param){.sched_priority = 1});
  for (pthread_mutex_lock(&lock);;) {
    double time = now(), due = time + 0.02;
    read_scene();
    for (Handle *handle = handles; handle < handles + MOST_HANDLES; handle++)
      if (handle->dongle && !handle->gone) due = fmin(due, serve(handle, time));
    due += started;
    pthread_cond_timedwait(&news, &lock, &(struct timespec){due, fmod(due, 1) * 1e9});
  }
  return NULL;
}

static int submit(Handle *handle, Urb *urb) {
  Urbs *queue = urb->type == USBDEVFS_URB_TYPE_CONTROL ? &handle->controls : &handle->bulks;
  if (queue == &handle->controls) handle->dongle->control_due = now() + set.control_ms / 1000;
  else if (!queue->count) handle->dongle->sampled_until = now();
  if (queue == &handle->bulks && !handle->streamer) handle->streamer = gettid(), note(handle->dongle, "streaming");
  urb->actual_length = 0;
  queue->at[queue->count++] = urb;
  if (queue->count == 1) pthread_cond_signal(&news);
  return 0;
}

static int discard(Handle *handle, Urb *urb) {
  for (Urbs *queue = &handle->controls; queue <= &handle->bulks; queue++)
    for (int at = 0; at < queue->count; at++)
      if (queue->at[at] == urb) return finish(handle, take(queue, at), -ENOENT), 0;
  return -EINVAL;
}

// libusb runs a transfer's callback on whichever thread reaps it.
static int reap(Handle *handle, Urb **out) {
  if (!handle->done.count) return handle->gone ? -ENODEV : -EAGAIN;
  Urb *urb = *out = take(&handle->done, 0);
  if (urb->type == USBDEVFS_URB_TYPE_BULK && !urb->status && gettid() != handle->streamer)
    note(handle->dongle, "foreign-callback on thread %d, not %d", gettid(), handle->streamer);
  return show_readiness(handle), 0;
}

static int usbfs(Handle *handle, unsigned request, void *argument) {
  Dongle *dongle = handle->dongle;
  struct usbdevfs_ctrltransfer *c = argument;
  if (request == USBDEVFS_REAPURBNDELAY) return reap(handle, argument);
  if (handle->gone) return -ENODEV;
  switch (request) {
    case USBDEVFS_SUBMITURB: return submit(handle, argument);
    case USBDEVFS_DISCARDURB: return discard(handle, argument);
    case USBDEVFS_CONTROL: return control(dongle, c->bRequestType, c->bRequest, c->wValue, c->wIndex, c->data, c->wLength);
    case USBDEVFS_CLAIMINTERFACE: return dongle->claimer || is_state(dongle, "busy") ? -EBUSY : (dongle->claimer = handle, note(dongle, "claimed"), 0);
    case USBDEVFS_RELEASEINTERFACE: return dongle->claimer = NULL, note(dongle, "released"), 0;
    case USBDEVFS_GETDRIVER: return dongle->claimer ? (strcpy(((struct usbdevfs_getdriver *)argument)->driver, "usbfs"), 0) : -ENODATA;
    case USBDEVFS_CONNECTINFO: return ((struct usbdevfs_connectinfo *)argument)->devnum = 2 + dongle->socket, 0;
    case USBDEVFS_GET_SPEED: return 3;
    case USBDEVFS_GET_CAPABILITIES:
      *(uint32_t *)argument = USBDEVFS_CAP_BULK_SCATTER_GATHER | USBDEVFS_CAP_NO_PACKET_SIZE_LIM | USBDEVFS_CAP_REAP_AFTER_DISCONNECT;
      return 0;
    default: return -ENOTTY;
  }
}

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  for (Handle *handle = handles; _IOC_TYPE(request) == 'U' && handle < handles + MOST_HANDLES; handle++) {
    if (!handle->dongle || handle->fd != fd) continue;
    pthread_mutex_lock(&lock);
    while (is_state(handle->dongle, "hung")) pthread_mutex_unlock(&lock), usleep(20000), pthread_mutex_lock(&lock);
    int result = usbfs(handle, request, argument);
    pthread_mutex_unlock(&lock);
    return result < 0 ? errno = -result, -1 : result;
  }
  return REAL(ioctl)(fd, request, argument);
}
