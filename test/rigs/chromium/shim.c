// Preloaded into the test's own Chromium or Node. It stands in for the kernel's usbfs and for a serial
// port's modem lines, and forwards them to Node over unix sockets in $UMOCKDEV_DIR.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/usbdevice_fs.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

// Keep in step with messages.ts.
enum { OPEN, CLOSE, SUBMIT, DISCARD, CLAIM, SET_CONFIGURATION, CLEAR_HALT, SET_LINES };

typedef struct {
  int32_t op, id, a, b, length;
} Header;

typedef struct Transfer {
  struct Transfer *next;
  struct usbdevfs_urb *urb;
  Header result;
  uint8_t *data;
  int32_t id;
} Transfer;

typedef struct {
  char name[32];
  bool is_tty, is_gone;
  int fd, socket, lines;
  pthread_t reader;
  Transfer *pending, *done;
} Handle;

enum { MOST_FDS = 4096, SETUP_BYTES = 8 };
static Handle *handles[MOST_FDS];
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int32_t last_id;

static int fail(int error) {
  errno = error;
  return error ? -1 : 0;
}

static Handle *handle_of(int fd) { return fd >= 0 && fd < MOST_FDS ? handles[fd] : NULL; }

static int dial(const char *name) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  snprintf(address.sun_path, sizeof address.sun_path, "%s/%s.sock", getenv("UMOCKDEV_DIR"), name);
  int fd = (int)syscall(SYS_socket, AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (syscall(SYS_connect, fd, &address, sizeof address) == 0) return fd;
  syscall(SYS_close, fd);
  return -1;
}

static bool move(long call, int fd, void *data, size_t length, int flags) {
  for (size_t done = 0; done < length;) {
    long count = syscall(call, fd, (char *)data + done, length - done, flags, NULL, 0);
    if (count > 0) done += (size_t)count;
    else if (count == 0 || errno != EINTR) return false;
  }
  return true;
}

static bool receive(int fd, void *data, size_t length) {
  return move(SYS_recvfrom, fd, data, length, 0);
}

static bool post(int fd, Header header, void *payload) {
  return move(SYS_sendto, fd, &header, sizeof header, MSG_NOSIGNAL) &&
         move(SYS_sendto, fd, payload, (size_t)header.length, MSG_NOSIGNAL);
}

// A blocking request, on a connection of its own. Returns 0 or an errno.
static int ask(const char *name, int op, int value) {
  int fd = dial(name);
  Header answer = {.a = ENODEV};
  if (fd < 0) return ENODEV;
  if (post(fd, (Header){.op = op, .a = value}, NULL)) receive(fd, &answer, sizeof answer);
  syscall(SYS_close, fd);
  return answer.a;
}

// Chromium reaps while the descriptor is writable, and an eventfd is writable unless it is full.
static void show_readiness(Handle *handle) {
  uint64_t count;
  syscall(SYS_read, handle->fd, &count, sizeof count);
  count = UINT64_MAX - 1;
  if (!handle->done && !handle->is_gone) syscall(SYS_write, handle->fd, &count, sizeof count);
}

static void append(Transfer **list, Transfer *transfer) {
  while (*list) list = &(*list)->next;
  transfer->next = NULL;
  *list = transfer;
}

static void complete(Handle *handle, Header result, uint8_t *data) {
  Transfer **link = &handle->pending;
  while (*link && (*link)->id != result.id) link = &(*link)->next;
  Transfer *transfer = *link;
  if (!transfer) abort();
  *link = transfer->next;
  transfer->result = result;
  transfer->data = data;
  append(&handle->done, transfer);
}

static void *read_results(void *argument) {
  Handle *handle = argument;
  for (bool is_up = true; is_up;) {
    Header result;
    uint8_t *data = NULL;
    is_up = receive(handle->socket, &result, sizeof result) &&
            receive(handle->socket, data = malloc((size_t)result.length), (size_t)result.length);
    pthread_mutex_lock(&lock);
    if (is_up) complete(handle, result, data);
    else free(data);
    handle->is_gone = !is_up;
    while (!is_up && handle->pending) {
      complete(handle, (Header){.id = handle->pending->id, .a = ESHUTDOWN}, NULL);
    }
    show_readiness(handle);
    pthread_mutex_unlock(&lock);
  }
  return NULL;
}

static int submit(Handle *handle, struct usbdevfs_urb *urb) {
  pthread_mutex_lock(&lock);
  int32_t id = handle->is_gone ? 0 : ++last_id;
  if (id) {
    Transfer *transfer = calloc(1, sizeof *transfer);
    *transfer = (Transfer){.urb = urb, .id = id};
    append(&handle->pending, transfer);
  }
  pthread_mutex_unlock(&lock);
  if (!id) return fail(ENODEV);
  bool is_control = urb->type == USBDEVFS_URB_TYPE_CONTROL;
  int length = is_control || !(urb->endpoint & 0x80) ? urb->buffer_length : 0;
  int endpoint = is_control ? 0 : urb->endpoint;
  post(handle->socket, (Header){SUBMIT, id, endpoint, urb->buffer_length, length}, urb->buffer);
  return 0;
}

// Data is copied here and not on arrival: the buffer of a discarded transfer may be gone by then.
static int reap(Handle *handle, struct usbdevfs_urb **reaped) {
  pthread_mutex_lock(&lock);
  Transfer *transfer = handle->done;
  int error = transfer ? 0 : handle->is_gone ? ENODEV : EAGAIN;
  if (transfer) handle->done = transfer->next;
  show_readiness(handle);
  pthread_mutex_unlock(&lock);
  if (!transfer) return fail(error);

  struct usbdevfs_urb *urb = *reaped = transfer->urb;
  size_t offset = urb->type == USBDEVFS_URB_TYPE_CONTROL ? SETUP_BYTES : 0;
  size_t length = (size_t)transfer->result.length;
  if (length) memcpy((char *)urb->buffer + offset, transfer->data, length);
  urb->status = -transfer->result.a;
  urb->actual_length = transfer->result.b;
  free(transfer->data);
  free(transfer);
  return 0;
}

static int discard(Handle *handle, struct usbdevfs_urb *urb) {
  pthread_mutex_lock(&lock);
  Transfer *transfer = handle->pending;
  while (transfer && transfer->urb != urb) transfer = transfer->next;
  int32_t id = transfer ? transfer->id : 0;
  pthread_mutex_unlock(&lock);
  if (id) post(handle->socket, (Header){.op = DISCARD, .id = id}, NULL);
  return fail(id ? 0 : EINVAL);
}

// The kernel ends the transfers of an interface that is released.
static int release(Handle *handle) {
  int32_t ids[256];
  size_t count = 0;
  pthread_mutex_lock(&lock);
  for (Transfer *each = handle->pending; each && count < 256; each = each->next) {
    if (each->urb->type != USBDEVFS_URB_TYPE_CONTROL) ids[count++] = each->id;
  }
  pthread_mutex_unlock(&lock);
  while (count > 0) post(handle->socket, (Header){.op = DISCARD, .id = ids[--count]}, NULL);
  return 0;
}

static int usb_ioctl(Handle *handle, unsigned request, void *argument) {
  switch (request) {
    case USBDEVFS_SUBMITURB: return submit(handle, argument);
    case USBDEVFS_REAPURBNDELAY: return reap(handle, argument);
    case USBDEVFS_DISCARDURB: return discard(handle, argument);
    case USBDEVFS_DISCONNECT_CLAIM: // libusb's way. Its argument opens with the interface too.
    case USBDEVFS_CLAIMINTERFACE: return fail(ask(handle->name, CLAIM, *(int *)argument));
    case USBDEVFS_CLEAR_HALT: return fail(ask(handle->name, CLEAR_HALT, *(int *)argument));
    case USBDEVFS_SETCONFIGURATION:
      return fail(ask(handle->name, SET_CONFIGURATION, *(int *)argument));
    case USBDEVFS_RELEASEINTERFACE: return release(handle);
    default: return fail(ENOTTY);
  }
}

// A pty has no modem lines. All else goes to it.
static int tty_ioctl(Handle *handle, unsigned request, int *lines) {
  if (request == TIOCMGET) *lines = handle->lines;
  else if (request == TIOCMBIS) handle->lines |= *lines;
  else if (request == TIOCMBIC) handle->lines &= ~*lines;
  else return (int)syscall(SYS_ioctl, handle->fd, request, lines);
  int signals = (handle->lines & TIOCM_DTR ? 1 : 0) | (handle->lines & TIOCM_RTS ? 2 : 0);
  return fail(ask(handle->name, SET_LINES, signals));
}

static int open_device(const char *path, int flags, bool is_tty) {
  Handle *handle = calloc(1, sizeof *handle);
  handle->is_tty = is_tty;
  snprintf(handle->name, sizeof handle->name, "%s", strrchr(path, '/') + 1);
  int error = ask(handle->name, OPEN, 0);
  if (error) {
    free(handle);
    return fail(error);
  }
  if (is_tty) {
    // A raw call, because umockdev would look for a script of its own and end the browser.
    char pty[256];
    snprintf(pty, sizeof pty, "%s%s", getenv("UMOCKDEV_DIR"), path);
    handle->fd = (int)syscall(SYS_openat, AT_FDCWD, pty, flags, 0);
  } else {
    handle->fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    handle->socket = dial(handle->name);
    show_readiness(handle);
    pthread_create(&handle->reader, NULL, read_results, handle);
  }
  if (handle->fd < 0 || handle->fd >= MOST_FDS) abort();
  handles[handle->fd] = handle;
  return handle->fd;
}

static int open_any(const char *function, const char *path, int flags, va_list rest) {
  if (strncmp(path, "/dev/bus/usb/", 13) == 0) return open_device(path, flags, false);
  if (strncmp(path, "/dev/ttyACM", 11) == 0) return open_device(path, flags, true);
  int (*next)(const char *, int, ...) = dlsym(RTLD_NEXT, function);
  return next(path, flags, va_arg(rest, int));
}

#define DEFINE_OPEN(function)                           \
  int function(const char *path, int flags, ...) {      \
    va_list rest;                                       \
    va_start(rest, flags);                              \
    int fd = open_any(#function, path, flags, rest);    \
    va_end(rest);                                       \
    return fd;                                          \
  }
DEFINE_OPEN(open)
DEFINE_OPEN(open64)

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  Handle *handle = handle_of(fd);
  if (handle && handle->is_tty) return tty_ioctl(handle, (unsigned)request, argument);
  if (handle) return usb_ioctl(handle, (unsigned)request, argument);
  int (*next)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
  return next(fd, request, argument);
}

static void free_all(Transfer *transfer) {
  for (Transfer *next; transfer; transfer = next) {
    next = transfer->next;
    free(transfer->data);
    free(transfer);
  }
}

static void close_device(Handle *handle) {
  handles[handle->fd] = NULL;
  if (handle->is_tty) {
    ask(handle->name, CLOSE, 0);
  } else {
    shutdown(handle->socket, SHUT_RDWR);
    pthread_join(handle->reader, NULL);
    syscall(SYS_close, handle->socket);
    free_all(handle->done);
  }
  free(handle);
}

// umockdev does not prepare for a fork. If another thread holds one of its locks just then, the
// child waits for that for ever, and the browser for the child.
static pthread_mutex_t *umockdev_locks[2];

static void reset_in_child(void) {
  // It closes the descriptors that it inherited, which must not close the device.
  memset(handles, 0, sizeof handles);
  for (size_t at = 0; at < 2; at++) {
    if (umockdev_locks[at]) pthread_mutex_init(umockdev_locks[at], NULL);
  }
}

static int (*next_close)(int);

__attribute__((constructor)) static void start(void) {
  next_close = dlsym(RTLD_NEXT, "close");
  umockdev_locks[0] = dlsym(RTLD_NEXT, "trap_path_lock");
  umockdev_locks[1] = dlsym(RTLD_NEXT, "ioctl_lock");
  pthread_atfork(NULL, NULL, reset_in_child);
}

int close(int fd) {
  Handle *handle = handle_of(fd);
  if (handle) close_device(handle);
  return next_close ? next_close(fd) : (int)syscall(SYS_close, fd);
}
