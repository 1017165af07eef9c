#include "fuzz.h"

void add(buffer_t *buffer, uint32_t value, uint32_t size) {
  CHECK(buffer->size + size <= sizeof buffer->bytes);
  for (uint32_t i = 0; i < size; i++) buffer->bytes[buffer->size++] = (uint8_t)(value >> 8 * i);
}

// Long runs without a zero and runs of nothing else are both edge cases of COBS.
void add_random(buffer_t *buffer, uint32_t count) {
  static const uint32_t ZERO_ONE_IN[] = {1, 3, 256, 1000000};
  uint32_t rarity = ZERO_ONE_IN[below(4)];
  while (count--) add(buffer, one_in(rarity) ? 0 : 1 + below(255), 1);
}

void add_buffer(buffer_t *buffer, const buffer_t *more) {
  for (uint32_t i = 0; i < more->size; i++) add(buffer, more->bytes[i], 1);
}

void add_step(buffer_t *buffer, uint8_t op, uint32_t length) {
  add(buffer, op, 1);
  add(buffer, length, 2);
}

static uint32_t crc_of(const buffer_t *buffer) {
  uint32_t crc = 0xffffffff;
  for (uint32_t i = 0; i < buffer->size; i++) {
    crc ^= buffer->bytes[i];
    for (int bit = 0; bit < 8; bit++) crc = (crc & 1) ? (crc >> 1) ^ 0xedb88320 : crc >> 1;
  }
  return ~crc;
}

void add_frame(buffer_t *stream, uint8_t type, uint32_t program, uint32_t sequence,
               const buffer_t *payload) {
  static buffer_t plain;
  plain.size = 0;
  add(&plain, type, 2);
  add(&plain, program, 2);
  add(&plain, sequence, 2);
  add(&plain, payload->size, 2);
  add_buffer(&plain, payload);
  add(&plain, crc_of(&plain), 4);

  add(stream, 0, 1);
  for (uint32_t at = 0; at <= plain.size;) {
    uint32_t run = 0;
    while (run < 254 && at + run < plain.size && plain.bytes[at + run] != 0) run++;
    add(stream, run + 1, 1);
    for (uint32_t i = 0; i < run; i++) add(stream, plain.bytes[at++], 1);
    if (run < 254 || at == plain.size) at++;
  }
  add(stream, 0, 1);
}
