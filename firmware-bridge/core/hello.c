#include "hello.h"

#include <string.h>

#include "bytes.h"

#define NONCE_SIZE 4u
#define HELLO_SIZE 18u

bool hello_pins_valid(const pins_t *pins) {
  uint32_t available = wire_usable_pins();
  for (int role = 0; role < PIN_COUNT; role++) {
    uint8_t pin = pins->number[role];
    if (role == PIN_PWR && pin == NO_PIN) continue;
    if (pin >= 32 || !((available >> pin) & 1)) return false;
    available &= ~(1u << pin);
  }
  return wire_can_clock(pins->number[PIN_SCK], pins->number[PIN_DIN]);
}

status_t hello_parse(const frame_t *frame, hello_t *hello) {
  const uint8_t *payload = frame->payload;
  if (frame->length <= NONCE_SIZE) return STATUS_BAD_ARGUMENT;
  if (payload[4] != PROTOCOL_VERSION) return STATUS_WRONG_VERSION;
  if (frame->length < HELLO_SIZE) return STATUS_BAD_ARGUMENT;
  memcpy(hello->pins.number, payload + 5, PIN_COUNT);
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
  put16(welcome + 9, 0); // No optional feature has been defined.
  put16(welcome + 11, MAX_PAYLOAD);
  put32(welcome + 13, MAX_TIME_US);
  put32(welcome + 17, wire_usable_pins());
  put32(welcome + 21, MIN_SPI_HZ);
  put32(welcome + 25, real_hz);
  system_serial_number(welcome + 29);
}
