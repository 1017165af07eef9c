#include "hello.h"

#include <string.h>

#include "bytes.h"

#define NONCE_SIZE 4u
#define HELLO_SIZE 18u
#define EXTENDED_HELLO_SIZE 29u
#define FEATURES                                                                                   \
  (FEATURE_SECOND_SELECT | FEATURE_SELECT_PER_COMMAND | FEATURE_HELD_PINS |                        \
   FEATURE_PWR_ACTIVE_LOW | FEATURE_BUSY_LATCH | FEATURE_RESERVED_PINS)

// False if one of the pins is not available.
static bool take_pins(uint32_t *available, uint32_t wanted) {
  if (wanted & ~*available) return false;
  *available &= ~wanted;
  return true;
}

bool hello_pins_valid(const pins_t *pins) {
  uint32_t available = wire_usable_pins();
  if (pins->flags & PINS_USE_RESERVED) available |= wire_reserved_pins();
  for (int role = 0; role < PIN_COUNT; role++) {
    uint8_t pin = pins->number[role];
    if (role >= PIN_PWR && pin == NO_PIN) continue;
    if (pin >= 32 || !take_pins(&available, 1u << pin)) return false;
  }
  return take_pins(&available, pins->held_high) && take_pins(&available, pins->held_low) &&
         wire_can_clock(pins->number[PIN_SCK], pins->number[PIN_DIN]);
}

static pins_t parse_pins(const frame_t *frame) {
  const uint8_t *payload = frame->payload;
  pins_t pins = {.number = {[PIN_CS2] = NO_PIN, [PIN_BUSY_LATCH] = NO_PIN}};
  memcpy(pins.number, payload + 5, PIN_PWR + 1);
  if (frame->length < EXTENDED_HELLO_SIZE) return pins;
  pins.number[PIN_CS2] = payload[18];
  pins.number[PIN_BUSY_LATCH] = payload[19];
  pins.flags = payload[20];
  pins.held_high = get32(payload + 21);
  pins.held_low = get32(payload + 25);
  return pins;
}

status_t hello_parse(const frame_t *frame, hello_t *hello) {
  const uint8_t *payload = frame->payload;
  if (frame->length <= NONCE_SIZE) return STATUS_BAD_ARGUMENT;
  if (payload[4] != PROTOCOL_VERSION) return STATUS_WRONG_VERSION;
  if (frame->length < HELLO_SIZE) return STATUS_BAD_ARGUMENT;
  hello->pins = parse_pins(frame);
  if (hello->pins.flags > (PINS_PWR_ACTIVE_LOW | PINS_USE_RESERVED)) return STATUS_UNSUPPORTED;
  uint32_t silence_ms = get16(payload + 12);
  hello->silence_us = silence_ms * 1000;
  hello->spi_hz = get32(payload + 14);
  if (silence_ms < MIN_SILENCE_MS || hello->spi_hz < MIN_SPI_HZ) return STATUS_BAD_ARGUMENT;
  return hello_pins_valid(&hello->pins) ? STATUS_OK : STATUS_BAD_PINS;
}

void hello_answer(const frame_t *frame, status_t status, uint32_t real_hz,
                  uint8_t welcome[WELCOME_SIZE]) {
  put32(welcome, frame->length >= NONCE_SIZE ? get32(frame->payload) : 0);
  welcome[4] = (uint8_t)status;
  welcome[5] = PROTOCOL_VERSION; // The oldest version spoken,
  welcome[6] = PROTOCOL_VERSION; // and the newest.
  put16(welcome + 7, FIRMWARE_RELEASE);
  put16(welcome + 9, FEATURES);
  put16(welcome + 11, MAX_PAYLOAD);
  put32(welcome + 13, MAX_TIME_US);
  put32(welcome + 17, wire_usable_pins());
  put32(welcome + 21, MIN_SPI_HZ);
  put32(welcome + 25, real_hz);
  system_serial_number(welcome + 29);
  put16(welcome + 37, system_chip());
  put32(welcome + 39, wire_reserved_pins());
}
