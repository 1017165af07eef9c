// Takes and releases pins, and works the lines that are not SPI: RST, PWR and BUSY.
//
// Erratum RP2350-E9: while a pad's input is on, a leak holds an undriven line near 2.2 V, against
// its pull-down. So released pins have their input off, and BUSY has it on only for a read.
#include "pins.h"

#include <string.h>

#include "hardware/gpio.h"
#include "hardware/timer.h"
#include "protocol.h"

// A Pico has these for its regulator, its LED and its supply sensing, and a Pico W for its radio.
#define RESERVED_PINS 0x23800000u
// For the pad and the two-stage synchroniser behind it.
#define INPUT_ENABLE_CYCLES 32u
// At least the 1 us that Pimoroni's driver gives each half of the pulse.
#define LATCH_US 2u

static pins_t pins;
// The pins that the map in use has taken, a bit each.
static uint32_t taken;

uint32_t wire_usable_pins(void) { return BRIDGE_USABLE_PINS; }
uint32_t wire_reserved_pins(void) { return RESERVED_PINS; }

uint8_t pins_number(int role) { return pins.number[role]; }
uint32_t pins_mask(int role) { return pins.number[role] == NO_PIN ? 0 : 1u << pins.number[role]; }

void pins_put(int role, bool high) {
  if (high) gpio_set_mask(pins_mask(role));
  else gpio_clr_mask(pins_mask(role));
}

static bool is_in_use(const pins_t *map) {
  return taken && memcmp(map->number, pins.number, PIN_COUNT) == 0 && map->flags == pins.flags &&
         map->held_high == pins.held_high && map->held_low == pins.held_low;
}

static void take(uint pin, bool high) {
  bool is_output = pin != pins.number[PIN_BUSY];
  gpio_put(pin, high);
  gpio_set_dir(pin, is_output);
  gpio_set_function(pin, GPIO_FUNC_SIO);
  gpio_set_input_enabled(pin, is_output);
}

static void release(uint pin) {
  gpio_deinit(pin);
  gpio_pull_down(pin);
  gpio_set_input_enabled(pin, false);
}

bool pins_attach(const pins_t *wanted) {
  if (is_in_use(wanted)) return false;
  uint32_t before = taken;
  pins = *wanted;
  taken = pins.held_high | pins.held_low;
  for (int role = 0; role < PIN_COUNT; role++) taken |= pins_mask(role);

  uint32_t high = pins.held_high | pins_mask(PIN_CS) | pins_mask(PIN_CS2) | pins_mask(PIN_RST) |
                  pins_mask(PIN_BUSY_LATCH);
  if (pins.flags & PINS_PWR_ACTIVE_LOW) high |= pins_mask(PIN_PWR);
  // A pin that both maps hold is never let go, since it may keep the board's supply on.
  for (uint pin = 0; pin < NUM_BANK0_GPIOS; pin++) {
    if ((taken >> pin) & 1) take(pin, (high >> pin) & 1);
    else if ((before >> pin) & 1) release(pin);
  }
  return true;
}

void wire_set_reset(bool high) { pins_put(PIN_RST, high); }

void wire_set_power(bool on) {
  bool active_low = pins.flags & PINS_PWR_ACTIVE_LOW;
  pins_put(PIN_PWR, on != active_low);
}

void wire_pull_busy(bool up) { gpio_set_pulls(pins.number[PIN_BUSY], up, !up); }

// The register's last stage is BUSY, so it is on the output with no clock.
static void load_shift_register(void) {
  pins_put(PIN_BUSY_LATCH, false);
  busy_wait_us_32(LATCH_US);
  pins_put(PIN_BUSY_LATCH, true);
  busy_wait_us_32(LATCH_US);
}

bool wire_busy_level(void) {
  uint pin = pins.number[PIN_BUSY];
  if (pins_mask(PIN_BUSY_LATCH)) load_shift_register();
  gpio_set_input_enabled(pin, true);
  busy_wait_at_least_cycles(INPUT_ENABLE_CYCLES);
  bool level = gpio_get(pin);
  gpio_set_input_enabled(pin, false);
  return level;
}
