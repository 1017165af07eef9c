#include "session.h"

#include "board.h"
#include "bytes.h"
#include "hello.h"
#include "ring.h"

#define NO_LINK LINK_COUNT
#define CHUNK_SIZE 64u
// A chunk can complete one long frame, and then hold several short ones with damage between.
#define ROOM_FOR_A_CHUNK (MAX_PAYLOAD + CHUNK_SIZE / 4 * sizeof(frame_t))
// Enough to keep ahead of the wire, and few enough that a flood cannot hold up a step.
#define CHUNKS_PER_FRAME 32

#define PROGRESS_US 20000u
#define HEARTBEAT_US 250000u
#define PING_US 500000u

static frame_parser_t parsers[LINK_COUNT];
static uint8_t queue_bytes[65536];
static ring_t queue = RING_OVER(queue_bytes);

static link_t owner = NO_LINK;
static bool in_use;
// The frame being run came from an earlier session, so its replies have no reader.
static bool frame_is_stale;
static bool damage_queued;
static uint16_t aborted_program;
static uint32_t silence_us = MIN_SILENCE_MS * 1000;
static uint32_t quiet_since, pinged_at;

static struct {
  uint16_t program;
  uint32_t data_bytes, sent_at;
  bool changed;
} progress;

static bool try_send(link_t link, const frame_t *frame) {
  uint8_t encoded[MAX_ENCODED_REPLY];
  return link_write(link, encoded, frame_encode_reply(frame, encoded));
}

// For news that goes stale: it must not pile up ahead of replies while the host is not reading.
static void send_if_drained(const frame_t *frame) {
  if (owner != NO_LINK && link_unsent(owner) == 0) try_send(owner, frame);
}

static void refuse(link_t link, const frame_t *frame, status_t status) {
  const uint8_t payload[] = {(uint8_t)status, frame->type};
  try_send(link, &(frame_t){FRAME_REFUSED, frame->program, 0, sizeof payload, payload});
}

static void enqueue(const frame_t *frame) {
  // One report does for a run of garbage, so a flood of it cannot keep the bridge from idling.
  if (frame->type == EVENT_DAMAGE && damage_queued) return;
  damage_queued = frame->type == EVENT_DAMAGE;
  ring_put(&queue, (const uint8_t *)frame, sizeof *frame);
  if (frame->length > 0) ring_put(&queue, frame->payload, frame->length);
}

// Drops what the last host left queued. `cause` makes the bridge power the panel down.
static void change_owner(link_t link, const frame_t *cause) {
  if (owner != NO_LINK && link != NO_LINK && link != owner) refuse(owner, cause, STATUS_NO_SESSION);
  owner = link;
  frame_is_stale = true;
  aborted_program = 0;
  session_note_progress(0, 0);
  ring_clear(&queue);
  enqueue(cause);
}

static bool is_locked_out(link_t link) {
  return owner != NO_LINK && owner != link && (in_use || ring_used(&queue) > 0);
}

static void answer_hello(link_t link, const frame_t *frame) {
  hello_t hello;
  uint32_t real_hz = 0;
  status_t status = hello_parse(frame, &hello);
  if (status == STATUS_OK && is_locked_out(link)) status = STATUS_IN_USE;
  if (status == STATUS_OK) {
    change_owner(link, frame);
    link_drop_unsent(link);
    silence_us = hello.silence_us;
    real_hz = wire_real_hz(hello.spi_hz);
  }
  uint8_t welcome[WELCOME_SIZE];
  hello_answer(frame, status, real_hz, welcome);
  try_send(link, &(frame_t){FRAME_WELCOME, 0, 0, sizeof welcome, welcome});
}

static void receive_from_owner(const frame_t *frame) {
  quiet_since = pinged_at = system_now_us();
  switch (frame->type) {
  case FRAME_ABORT:
    aborted_program = frame->program;
    enqueue(frame);
    break;
  case FRAME_BEGIN:
  case FRAME_STEPS:
  case FRAME_END:
  case FRAME_CLOSE: enqueue(frame); break;
  case FRAME_ALIVE: break;
  default: refuse(owner, frame, STATUS_UNSUPPORTED);
  }
}

static void receive(link_t link, const frame_t *frame) {
  // A terminal with echo on sends our own replies back.
  if (frame->type & FRAME_FROM_BRIDGE) return;
  if (frame->type == FRAME_HELLO) {
    answer_hello(link, frame);
  } else if (frame->type == FRAME_REBOOT) {
    if (is_locked_out(link)) refuse(link, frame, STATUS_IN_USE);
    else change_owner(link, frame);
  } else if (link == owner) {
    receive_from_owner(frame);
  } else if (frame->type == FRAME_BEGIN || frame->type == FRAME_CLOSE) {
    refuse(link, frame, STATUS_NO_SESSION);
  }
}

static bool serve_link(link_t link) {
  if (link_was_lost(link)) {
    parsers[link] = (frame_parser_t){0};
    if (link == owner) change_owner(NO_LINK, &(frame_t){.type = EVENT_HOST_GONE});
  }
  if (link == owner && ring_room(&queue) < ROOM_FOR_A_CHUNK) return false;

  uint8_t chunk[CHUNK_SIZE];
  uint32_t count = link_read(link, chunk, sizeof chunk);
  for (const uint8_t *next = chunk; next < chunk + count;) {
    frame_t frame;
    parse_t parsed = frame_parse(&parsers[link], &next, chunk + count, &frame);
    if (parsed == PARSE_FRAME) receive(link, &frame);
    else if (parsed == PARSE_DAMAGED && link == owner) enqueue(&(frame_t){.type = EVENT_DAMAGE});
  }
  return count > 0;
}

// Returns whether any bytes came, in which case more may be waiting.
static bool serve_links(void) {
  bool served = false;
  for (link_t link = 0; link < LINK_COUNT; link++) served |= serve_link(link);
  return served;
}

void session_note_progress(uint16_t program, uint32_t data_bytes) {
  if (frame_is_stale) data_bytes = program = 0;
  progress.changed |= data_bytes > progress.data_bytes;
  progress.program = program;
  progress.data_bytes = data_bytes;
}

void session_work(uint32_t us) {
  bool served = serve_links();
  uint32_t now = system_now_us();
  if (now - progress.sent_at >= (progress.changed ? PROGRESS_US : HEARTBEAT_US)) {
    uint8_t payload[4];
    put32(payload, progress.data_bytes);
    send_if_drained(&(frame_t){FRAME_PROGRESS, progress.program, 0, sizeof payload, payload});
    progress.sent_at = now;
    progress.changed = false;
  }
  system_sleep(served ? 0 : lesser(us, HEARTBEAT_US));
}

bool session_next(frame_t *frame) {
  static uint8_t payload[MAX_PAYLOAD];
  static bool was_working;
  for (int chunk = 0; chunk < CHUNKS_PER_FRAME; chunk++) {
    if (!serve_links()) break;
  }
  // Time spent on the host's work is not silence: back-pressure may have kept it from speaking.
  if (was_working) quiet_since = pinged_at = system_now_us();

  was_working = ring_take(&queue, (uint8_t *)frame, sizeof *frame) > 0;
  if (!was_working) return false;
  ring_take(&queue, payload, frame->length);
  frame->payload = payload;
  if (frame->type == FRAME_ABORT && frame->program == aborted_program) aborted_program = 0;
  if (frame->type == FRAME_BEGIN) progress.sent_at = system_now_us();
  frame_is_stale = false;
  in_use = true;
  return true;
}

bool session_idle(bool need_host) {
  in_use = need_host;
  uint32_t now = system_now_us();
  if (need_host && now - quiet_since >= silence_us) return false;
  if (need_host && now - pinged_at >= PING_US) {
    send_if_drained(&(frame_t){.type = FRAME_PING});
    pinged_at = now;
  }
  system_sleep(serve_links() || ring_used(&queue) > 0 ? 0 : HEARTBEAT_US);
  return true;
}

bool session_reply(const frame_t *frame) {
  uint32_t start = system_now_us();
  while (!frame_is_stale && owner != NO_LINK) {
    if (try_send(owner, frame)) return true;
    if (system_now_us() - start >= silence_us) break;
    session_work(HEARTBEAT_US);
  }
  return false;
}

bool session_wants_abort(uint16_t program) { return aborted_program == program; }

void session_close(void) {
  if (!frame_is_stale) change_owner(NO_LINK, &(frame_t){.type = EVENT_HOST_GONE});
}
