// Fuzzes the firmware's portable core. Usage: fuzz SEED ROUNDS
//
// Each round sends nonsense, and then a good program with at most one fault. The core is never
// restarted, so the second half also shows that it recovers from the first.
#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge.h"
#include "steps.h"

#define POWER_DOWN_CODE 0xee
#define MOST_FRAMES 120
// Outlasts the longest silence that a host can ask for.
#define IDLE_US 70000000u

static uint64_t state;
static unsigned long seed, round_number;
static buffer_t payload;

void fail(const char *condition, const char *file, int line) {
  fprintf(stderr, "%s:%d: seed %lu, round %lu: %s\n", file, line, seed, round_number, condition);
  exit(1);
}

uint32_t below(uint32_t limit) {
  state = state * 6364136223846793005u + 1442695040888963407u;
  return (uint32_t)((state >> 32) * limit >> 32);
}

static void run_until_idle(void) {
  for (uint32_t since = system_now_us(); system_now_us() - since < IDLE_US;) {
    uint32_t before = board.wire_calls + board.taken[0] + board.taken[1];
    bridge_poll();
    if (board.wire_calls + board.taken[0] + board.taken[1] != before) since = system_now_us();
  }
  for (link_t link = 0; link < LINK_COUNT; link++) {
    CHECK(board.taken[link] == board.input[link].size);
    board.taken[link] = board.input[link].size = 0;
    board.lost[link] = false;
  }
  CHECK(!board.panel_is_live && !board.selected);
}

static void set_hello(void) {
  static const uint8_t PINS[] = {9, 8, 12, 13, 10, 11, NO_PIN};
  payload.size = 0;
  add_random(&payload, 4);
  add(&payload, PROTOCOL_VERSION, 1);
  for (size_t i = 0; i < sizeof PINS; i++) add(&payload, PINS[i], 1);
  add(&payload, 5000, 2);
  add(&payload, 4000000, 4);
  if (one_in(3)) return;
  add(&payload, one_in(3) ? NO_PIN : 14, 1);
  add(&payload, one_in(2) ? NO_PIN : 15, 1);
  add(&payload, below(4), 1);
  add(&payload, below(16), 4);
  add(&payload, below(16) << 4, 4);
}

static void set_begin(void) {
  payload.size = 0;
  add(&payload, 4000000, 4);
  add(&payload, below(8), 1);
}

static void add_any_step(buffer_t *steps, int depth) {
  static const uint8_t LENGTHS[] = {0, 1, 4, 1, 0, 4, 9, 3, 1, 0, 0, 1};
  uint8_t op = (uint8_t)(1 + below(depth > 0 && !one_in(20) ? STEP_WAIT : STEP_DISARM));
  if (one_in(8)) op = STEP_SELECT;
  uint32_t length = op == STEP_DATA ? 1 + below(one_in(4) ? 1030 : 20) : LENGTHS[op];
  if (op == STEP_READ && one_in(2)) length = 2;
  add_step(steps, op, length);
  uint32_t start = steps->size;
  switch (op) {
  case STEP_POWER:
  case STEP_SAMPLE: add(steps, below(2), 1); break;
  case STEP_SELECT: add(steps, 1 + below(3), 1); break;
  case STEP_RESET:
  case STEP_DELAY: add(steps, below(one_in(9) ? 9000000 : 3000), 4); break;
  case STEP_WAIT:
    add(steps, below(4), 1);
    add(steps, below(5000), 4);
    add(steps, below(50000), 4);
    break;
  case STEP_READ: add(steps, below(one_in(4) ? 3000 : 10), length); break;
  case STEP_ARM:
    for (uint32_t count = depth < 2 ? below(4) : 0; count > 0; count--) {
      add_any_step(steps, depth + 1);
    }
    steps->bytes[start - 2] = (uint8_t)(steps->size - start);
    steps->bytes[start - 1] = (uint8_t)((steps->size - start) >> 8);
    break;
  default: add_random(steps, length);
  }
}

// Under a good CRC, so that the fault reaches the checks behind it.
static void spoil_payload(void) {
  if (one_in(3)) add_random(&payload, below(one_in(4) ? 1100 : 4));
  else if (one_in(2)) payload.size = below(payload.size + 1);
  else if (payload.size > 0) payload.bytes[below(payload.size)] = (uint8_t)below(256);
}

// In the core a payload sits in a larger array, where ASan would miss a read past its end.
static void check_steps_alone(void) {
  uint8_t *exact = malloc(payload.size);
  memcpy(exact, payload.bytes, payload.size);
  steps_check((step_list_t){exact, payload.size}, SELECT_BOTH);
  free(exact);
}

static void send_nonsense(void) {
  uint32_t program = 0, sequence = 0;
  link_t link = below(LINK_COUNT);
  for (uint32_t count = below(MOST_FRAMES); count > 0; count--) {
    uint8_t type = FRAME_STEPS;
    if (one_in(12)) type = one_in(3) ? FRAME_HELLO : (uint8_t)below(one_in(5) ? 256 : 10);
    else if (program == 0 || one_in(5)) type = FRAME_BEGIN;
    payload.size = 0;
    if (type == FRAME_HELLO) set_hello();
    if (type == FRAME_BEGIN) set_begin(), program++, sequence = 0;
    for (uint32_t steps = type == FRAME_STEPS ? below(4) : 0; steps > 0; steps--) {
      add_any_step(&payload, 0);
    }
    if (one_in(type == FRAME_HELLO ? 2 : 10)) spoil_payload();
    check_steps_alone();
    if (one_in(40)) link = below(LINK_COUNT);
    add_frame(&board.input[link], type, one_in(40) ? below(3) : program, sequence++, &payload);
    if (one_in(40)) add_random(&board.input[link], below(one_in(4) ? 3000 : 9));
    if (one_in(100)) board.lost[below(LINK_COUNT)] = true;
    while (one_in(2)) bridge_poll();
  }
}

// Harms the frame that runs from `start` to the end of the stream, but not its delimiters.
static void spoil_frame(buffer_t *stream, uint32_t start) {
  uint32_t at = start + 1 + below(stream->size - start - 2);
  uint32_t tail = stream->size - at;
  switch (below(4)) {
  case 0: stream->bytes[at] ^= (uint8_t)(1 + below(255)); break;
  case 1: stream->size = start; break;
  case 2: stream->size = at; break;
  default: memmove(stream->bytes + at, stream->bytes + at + 1, tail - 1), stream->size--;
  }
}

static void check_one_program(void) {
  static buffer_t expected;
  buffer_t *stream = &board.input[below(LINK_COUNT)];
  uint32_t last = 2 + below(one_in(30) ? MOST_FRAMES : 6);
  uint32_t spoiled = one_in(4) ? UINT32_MAX : below(last + 1);
  expected.size = board.wire.size = board.results = 0;

  set_hello();
  add_frame(stream, FRAME_HELLO, 0, 0, &payload);
  for (uint32_t sequence = 0; sequence <= last; sequence++) {
    uint8_t type = sequence == 0 ? FRAME_BEGIN : sequence == last ? FRAME_END : FRAME_STEPS;
    payload.size = 0;
    if (type == FRAME_BEGIN) set_begin();
    if (sequence == 1) {
      add_step(&payload, STEP_ARM, 4);
      add_step(&payload, STEP_COMMAND, 1);
      add(&payload, POWER_DOWN_CODE, 1);
      // Time for a long program to fill the queue.
      add_step(&payload, STEP_DELAY, 4);
      add(&payload, below(100000), 4);
    } else if (type == FRAME_STEPS) {
      uint32_t length = one_in(2) ? MAX_PAYLOAD - 3 : 1 + below(MAX_PAYLOAD - 3);
      add_step(&payload, STEP_DATA, length);
      add_random(&payload, length);
      for (uint32_t i = 3; i < payload.size && sequence < spoiled; i++) {
        add(&expected, (uint32_t)payload.bytes[i] << 8 | 1, 2);
      }
    }
    uint32_t start = stream->size;
    add_frame(stream, type, 1, sequence, &payload);
    if (sequence == spoiled) spoil_frame(stream, start);
  }
  if (spoiled > 1) add(&expected, POWER_DOWN_CODE << 8, 2);

  run_until_idle();
  CHECK(board.wire.size == expected.size);
  CHECK(memcmp(board.wire.bytes, expected.bytes, expected.size) == 0);
  CHECK(board.results == 1);
  if (spoiled < last) CHECK(board.last_status == STATUS_DAMAGED);
  CHECK((board.last_status == STATUS_OK) == (spoiled > last));
}

int main(int count, char **arguments) {
  if (count != 3) fail("usage: fuzz SEED ROUNDS", __FILE__, __LINE__);
  state = seed = strtoul(arguments[1], NULL, 0);
  unsigned long rounds = strtoul(arguments[2], NULL, 0);
  bridge_start();
  for (; round_number < rounds; round_number++) {
    board.host_reads = !one_in(5);
    board.busy_flickers = one_in(2);
    if (!one_in(5)) {
      set_hello();
      add_frame(&board.input[below(LINK_COUNT)], FRAME_HELLO, 0, 0, &payload);
    }
    send_nonsense();
    run_until_idle();
    board.host_reads = true;
    check_one_program();
  }
  printf("{\"rounds\": %lu, \"statusesSeen\": %u, \"reboots\": %u}\n", round_number,
         board.statuses_seen, board.reboots);
  return 0;
}
