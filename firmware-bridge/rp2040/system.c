// Time, sleep, the watchdog and identity.
#include <string.h>

#include "board.h"
#include "bytes.h"
#include "hardware/irq.h"
#include "hardware/sync.h"
#include "hardware/timer.h"
#include "hardware/watchdog.h"
#include "pico/bootrom.h"
#include "pico/unique_id.h"
#include "start.h"

#define WATCHDOG_MS 2000u
#define LONGEST_SLEEP_US (WATCHDOG_MS * 1000 / 4)
// The SDK's own timers use alarm 3.
#define WAKE_ALARM 0u
#define WAKE_IRQ TIMER_ALARM_IRQ_NUM(timer_hw, WAKE_ALARM)
#define LIVE_PANEL_MARK 0xa5u

// Scratch registers 0 to 3, which only a power cycle or RUN clears.
typedef union {
  struct {
    uint32_t held_high;
    uint8_t number[PIN_COUNT];
    uint8_t flags, mark;
  };
  uint32_t words[4];
} saved_pins_t;
static_assert(sizeof(saved_pins_t) == 16, "the boot ROM has the other scratch registers");

static void on_alarm(void) {
  timer_hw->intr = 1u << WAKE_ALARM;
  __sev();
}

void system_start(void) {
  watchdog_enable(WATCHDOG_MS, true);
  hardware_alarm_claim(WAKE_ALARM);
  irq_set_exclusive_handler(WAKE_IRQ, on_alarm);
  hw_set_bits(&timer_hw->inte, 1u << WAKE_ALARM);
  irq_set_enabled(WAKE_IRQ, true);
}

uint32_t system_now_us(void) { return time_us_32(); }

void system_sleep(uint32_t us) {
  watchdog_update();
  if (us == 0) return;
  us = lesser(us, LONGEST_SLEEP_US);
  uint32_t start = time_us_32();
  timer_hw->alarm[WAKE_ALARM] = start + us;
  // An alarm set for a time already past would not fire for 71 minutes.
  if (time_us_32() - start < us) __wfe();
}

void system_serial_number(uint8_t id[SERIAL_NUMBER_SIZE]) {
  pico_unique_board_id_t board;
  static_assert(sizeof board.id == SERIAL_NUMBER_SIZE, "the board's id is the serial number");
  pico_get_unique_board_id(&board);
  memcpy(id, board.id, SERIAL_NUMBER_SIZE);
}

uint16_t system_chip(void) { return BRIDGE_CHIP; }

void system_enter_bootloader(void) { reset_usb_boot(0, 0); }

void system_save_pins(const pins_t *pins) {
  saved_pins_t saved = {.words = {0}};
  if (pins) {
    saved.held_high = pins->held_high;
    memcpy(saved.number, pins->number, PIN_COUNT);
    saved.flags = pins->flags;
    saved.mark = LIVE_PANEL_MARK;
  }
  for (uint i = 0; i < count_of(saved.words); i++) watchdog_hw->scratch[i] = saved.words[i];
}

bool system_load_pins(pins_t *pins) {
  saved_pins_t saved;
  for (uint i = 0; i < count_of(saved.words); i++) saved.words[i] = watchdog_hw->scratch[i];
  *pins = (pins_t){.held_high = saved.held_high, .flags = saved.flags};
  memcpy(pins->number, saved.number, PIN_COUNT);
  return saved.mark == LIVE_PANEL_MARK;
}
