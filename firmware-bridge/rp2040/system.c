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
#define WAKE_IRQ TIMER_IRQ_0
// Follows the pins in scratch registers 0 and 1, which only a power cycle or RUN clears.
#define LIVE_PANEL_MARK 0xa5u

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
  static_assert(sizeof board.id == SERIAL_NUMBER_SIZE, "the flash id is the serial number");
  pico_get_unique_board_id(&board);
  memcpy(id, board.id, SERIAL_NUMBER_SIZE);
}

void system_enter_bootloader(void) { reset_usb_boot(0, 0); }

void system_remember(const pins_t *pins) {
  uint8_t record[PIN_COUNT + 1] = {0};
  if (pins) {
    memcpy(record, pins->number, PIN_COUNT);
    record[PIN_COUNT] = LIVE_PANEL_MARK;
  }
  watchdog_hw->scratch[0] = get32(record);
  watchdog_hw->scratch[1] = get32(record + 4);
}

bool system_recall(pins_t *pins) {
  uint8_t record[PIN_COUNT + 1];
  put32(record, watchdog_hw->scratch[0]);
  put32(record + 4, watchdog_hw->scratch[1]);
  memcpy(pins->number, record, PIN_COUNT);
  return record[PIN_COUNT] == LIVE_PANEL_MARK;
}
