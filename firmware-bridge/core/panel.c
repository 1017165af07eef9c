#include "panel.h"

#include <string.h>

#include "bytes.h"
#include "hello.h"
#include "session.h"

// Short, because a long pulse also cuts the supply on some driver boards.
#define EMERGENCY_RESET_US 2000u
// Many time constants of a 60 kilohm pull on a jumper wire.
#define PULL_SETTLE_US 100u
#define SHORTEST_POLL_US 100u
#define LONGEST_POLL_US 10000u

static pins_t attached_pins;
static spi_settings_t current_spi;
static uint8_t chosen_chips;
// The power-down has run behind the host's back, so the chip is not in the state it expects.
static bool interrupted;

static struct {
  bool in_force;
  spi_settings_t spi;
  uint32_t size;
  uint8_t steps[MAX_PAYLOAD];
} armed;

static void delay(uint32_t us) {
  uint32_t start = system_now_us();
  for (uint32_t passed = 0; passed < us; passed = system_now_us() - start) {
    session_work(us - passed);
  }
}

static void pulse_reset(uint32_t us) {
  wire_set_reset(false);
  delay(us);
  wire_set_reset(true);
}

static void cut_off(void) {
  pulse_reset(EMERGENCY_RESET_US);
  wire_set_power(false);
}

bool panel_sample(bool pull_up) {
  wire_deselect();
  wire_pull_busy(pull_up);
  delay(PULL_SETTLE_US);
  return wire_busy_level();
}

// Looks less often as a wait grows long, and so is never late by more than a small share of it.
static void poll_pause(uint32_t passed) {
  delay(lesser(SHORTEST_POLL_US + passed / 64, LONGEST_POLL_US));
}

// A spike on a long wire must not pass for the end of a refresh.
static bool is_idle(bool busy_level) {
  if (wire_busy_level() == busy_level) return false;
  delay(SHORTEST_POLL_US);
  return wire_busy_level() != busy_level;
}

static status_t wait_for_idle(uint8_t flags, uint32_t grace_us, uint32_t timeout_us) {
  bool busy_level = flags & WAIT_BUSY_HIGH;
  uint32_t start = system_now_us();
  // Pulled towards busy, a loose wire ends in a timeout, never in a refresh taken for finished.
  for (bool level = panel_sample(busy_level); level != busy_level; level = wire_busy_level()) {
    uint32_t passed = system_now_us() - start;
    if (passed >= grace_us) return (flags & WAIT_MUST_START) ? STATUS_NO_RESPONSE : STATUS_OK;
    poll_pause(passed);
  }
  while (!is_idle(busy_level)) {
    uint32_t passed = system_now_us() - start;
    if (passed >= timeout_us) return STATUS_BUSY_TIMEOUT;
    poll_pause(passed);
  }
  return STATUS_OK;
}

static void set_armed(bool in_force) {
  armed.in_force = in_force;
  system_save_pins(in_force ? &attached_pins : NULL);
}

static void choose_chips(uint8_t chips) {
  chosen_chips = chips;
  wire_choose_chips(chips);
}

uint8_t panel_wired_chips(void) {
  return attached_pins.number[PIN_CS2] == NO_PIN ? SELECT_FIRST : SELECT_BOTH;
}

status_t panel_run(const step_t *step) {
  const uint8_t *arguments = step->arguments;
  if (step->op != STEP_DATA) wire_deselect();
  switch (step->op) {
  case STEP_POWER: wire_set_power(arguments[0]); break;
  case STEP_RESET:
    pulse_reset(get32(arguments));
    interrupted = false;
    break;
  case STEP_SELECT: choose_chips(arguments[0]); break;
  case STEP_COMMAND:
  case STEP_DATA:
    if (interrupted) return STATUS_INTERRUPTED;
    wire_write(step->op == STEP_DATA, arguments, step->length);
    break;
  case STEP_DELAY: delay(get32(arguments)); break;
  case STEP_WAIT: return wait_for_idle(arguments[0], get32(arguments + 1), get32(arguments + 5));
  case STEP_ARM:
    memcpy(armed.steps, arguments, step->length);
    armed.size = step->length;
    armed.spi = current_spi;
    set_armed(true);
    break;
  case STEP_DISARM: set_armed(false); break;
  default: return STATUS_UNSUPPORTED;
  }
  return STATUS_OK;
}

status_t panel_start_read(const uint8_t *code) {
  if (interrupted) return STATUS_INTERRUPTED;
  // Two chips would drive the data line against each other.
  if (chosen_chips == SELECT_BOTH) return STATUS_BAD_ARGUMENT;
  wire_deselect();
  wire_start_read(code);
  return STATUS_OK;
}

bool panel_is_armed(void) { return armed.in_force; }

status_t panel_power_down(void) {
  if (!armed.in_force) return STATUS_OK;
  panel_configure(&armed.spi);
  interrupted = false;
  status_t status = STATUS_OK;
  step_list_t list = {armed.steps, armed.size};
  step_t step;
  while (status == STATUS_OK && steps_take(&list, &step)) status = panel_run(&step);
  wire_deselect();
  if (status != STATUS_OK) cut_off();
  set_armed(false);
  interrupted = true;
  return status;
}

void panel_configure(const spi_settings_t *spi) {
  wire_deselect();
  current_spi = *spi;
  wire_configure(spi);
  choose_chips(SELECT_FIRST);
}

void panel_attach(const pins_t *pins) {
  attached_pins = *pins;
  interrupted = false;
  wire_attach(pins);
}

void panel_recover(void) {
  pins_t pins;
  if (system_load_pins(&pins) && hello_pins_valid(&pins)) {
    panel_attach(&pins);
    cut_off();
  }
  set_armed(false);
}
