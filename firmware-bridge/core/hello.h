// The handshake: what a host asks for, and what the bridge says of itself.
#pragma once

#include "board.h"
#include "frame.h"

#define WELCOME_SIZE 43u

typedef struct {
  pins_t pins;
  uint32_t silence_us;
  uint32_t spi_hz;
} hello_t;

status_t hello_parse(const frame_t *frame, hello_t *hello);
bool hello_pins_valid(const pins_t *pins);
void hello_answer(const frame_t *frame, status_t status, uint32_t real_hz,
                  uint8_t welcome[WELCOME_SIZE]);
