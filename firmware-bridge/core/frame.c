#include "frame.h"

#include <assert.h>

#include "bytes.h"

#define CRC_POLYNOMIAL 0xedb88320u
#define COBS_FULL_RUN 0xffu

static uint32_t crc32(const uint8_t *bytes, uint32_t count) {
  static uint32_t table[256];
  if (table[1] == 0) {
    for (uint32_t i = 0; i < 256; i++) {
      uint32_t value = i;
      for (int bit = 0; bit < 8; bit++) value = (value >> 1) ^ ((value & 1) ? CRC_POLYNOMIAL : 0);
      table[i] = value;
    }
  }
  uint32_t crc = UINT32_MAX;
  for (uint32_t i = 0; i < count; i++) crc = (crc >> 8) ^ table[(uint8_t)crc ^ bytes[i]];
  return ~crc;
}

static bool unpack(const uint8_t *bytes, uint32_t size, frame_t *frame) {
  if (size < FRAME_HEADER_SIZE + FRAME_CRC_SIZE || size > MAX_FRAME) return false;
  uint32_t covered = size - FRAME_CRC_SIZE;
  *frame = (frame_t){
      .type = bytes[0],
      .program = get16(bytes + 2),
      .sequence = get16(bytes + 4),
      .length = get16(bytes + 6),
      .payload = bytes + FRAME_HEADER_SIZE,
  };
  return FRAME_HEADER_SIZE + frame->length == covered &&
         crc32(bytes, covered) == get32(bytes + covered);
}

static inline void append(frame_parser_t *parser, uint8_t byte) {
  if (parser->size < MAX_FRAME) parser->bytes[parser->size++] = byte;
  else parser->size = MAX_FRAME + 1;
}

parse_t frame_parse(frame_parser_t *parser, const uint8_t **next, const uint8_t *end,
                    frame_t *frame) {
  for (const uint8_t *at = *next; at < end;) {
    uint8_t byte = *at++;
    if (byte == 0) {
      if (parser->run_code == 0) continue;
      bool whole = parser->run_left == 0 && unpack(parser->bytes, parser->size, frame);
      parser->size = parser->run_code = parser->run_left = 0;
      *next = at;
      return whole ? PARSE_FRAME : PARSE_DAMAGED;
    }
    if (parser->run_left > 0) {
      append(parser, byte);
      parser->run_left--;
    } else {
      if (parser->run_code != 0 && parser->run_code != COBS_FULL_RUN) append(parser, 0);
      parser->run_code = byte;
      parser->run_left = byte - 1u;
    }
  }
  *next = end;
  return PARSE_MORE;
}

uint32_t frame_encode_reply(const frame_t *frame, uint8_t encoded[MAX_ENCODED_REPLY]) {
  static_assert(MAX_ENCODED_REPLY < COBS_FULL_RUN, "replies are encoded in place");
  assert(frame->length <= MAX_REPLY_PAYLOAD);
  uint8_t *plain = encoded + 2;
  plain[0] = frame->type;
  plain[1] = 0;
  put16(plain + 2, frame->program);
  put16(plain + 4, frame->sequence);
  put16(plain + 6, frame->length);
  uint32_t size = FRAME_HEADER_SIZE;
  for (uint32_t i = 0; i < frame->length; i++) plain[size++] = frame->payload[i];
  put32(plain + size, crc32(plain, size));

  // Each zero, and the byte ahead of the frame, becomes the distance to the next zero.
  uint32_t last = 2 + size + FRAME_CRC_SIZE;
  encoded[0] = encoded[1] = encoded[last] = 0;
  for (uint32_t zero = last, at = last - 1; at > 0; at--) {
    if (encoded[at] != 0) continue;
    encoded[at] = (uint8_t)(zero - at);
    zero = at;
  }
  return last + 1;
}
