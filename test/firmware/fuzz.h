// What the fuzzer's parts share.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "board.h"

#define CHECK(condition) ((condition) ? (void)0 : fail(#condition, __FILE__, __LINE__))
_Noreturn void fail(const char *condition, const char *file, int line);

uint32_t below(uint32_t limit);
static inline bool one_in(uint32_t n) { return below(n) == 0; }

typedef struct {
  uint32_t size;
  uint8_t bytes[1 << 18];
} buffer_t;

// fake-board.c: board.h on virtual time. It fails the run when the core breaks that header's rules.
typedef struct {
  buffer_t input[LINK_COUNT];
  uint32_t taken[LINK_COUNT], unsent[LINK_COUNT];
  bool lost[LINK_COUNT];
  bool host_reads, busy_flickers, panel_is_live, selected;
  // Every byte written, as two: its DC level, then itself.
  buffer_t wire;
  uint32_t wire_calls, results, reboots;
  uint8_t last_status;
  uint32_t statuses_seen;
} fake_board_t;
extern fake_board_t board;

// host.c: an encoder written from PROTOCOL.md.
void add(buffer_t *buffer, uint32_t value, uint32_t size);
void add_random(buffer_t *buffer, uint32_t count);
void add_buffer(buffer_t *buffer, const buffer_t *more);
void add_step(buffer_t *buffer, uint8_t op, uint32_t length);
void add_frame(buffer_t *stream, uint8_t type, uint32_t program, uint32_t sequence,
               const buffer_t *payload);
