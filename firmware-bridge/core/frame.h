// Frames on a byte stream: header, payload and CRC-32, COBS-encoded between zero bytes.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "protocol.h"

#define FRAME_HEADER_SIZE 8u
#define FRAME_CRC_SIZE 4u
#define MAX_FRAME (FRAME_HEADER_SIZE + MAX_PAYLOAD + FRAME_CRC_SIZE)

// Short enough for a reply to be a single COBS run.
#define MAX_REPLY_PAYLOAD 128u
#define MAX_ENCODED_REPLY (FRAME_HEADER_SIZE + MAX_REPLY_PAYLOAD + FRAME_CRC_SIZE + 3u)

typedef struct {
  uint8_t type;
  uint16_t program;
  uint16_t sequence;
  uint16_t length;
  const uint8_t *payload;
} frame_t;

// All zeros is the starting state.
typedef struct {
  uint32_t size;     // Goes on counting past the buffer, so an overlong frame is noticed.
  uint32_t run_code; // The COBS code that began the current run; 0 between frames.
  uint32_t run_left;
  uint8_t bytes[MAX_FRAME];
} frame_parser_t;

typedef enum { PARSE_MORE, PARSE_FRAME, PARSE_DAMAGED } parse_t;

// Advances `*next` to the end of a frame or to `end`. The payload lasts until the next call.
parse_t frame_parse(frame_parser_t *parser, const uint8_t **next, const uint8_t *end,
                    frame_t *frame);

// Returns the encoded size.
uint32_t frame_encode_reply(const frame_t *frame, uint8_t encoded[MAX_ENCODED_REPLY]);
