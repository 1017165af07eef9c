#include <string.h>

#include "bytes.h"
#include "frame.h"
#include "fuzz.h"

#define USABLE_PINS 0x1c7fffffu
#define RESERVED_PINS 0x23800000u
#define UNSENT_LIMIT 1024u
#define WATCHDOG_US 2000000u

fake_board_t board;

// Starts just short of the wrap.
static uint32_t now = 0xfff00000, fed_at = 0xfff00000;
static bool attached, configured, reading, has_second_select;
static uint8_t chosen_chips;

uint32_t link_read(link_t link, uint8_t *bytes, uint32_t limit) {
  uint32_t count = lesser(board.input[link].size - board.taken[link], limit);
  if (one_in(8)) count = below(count + 1);
  memcpy(bytes, board.input[link].bytes + board.taken[link], count);
  board.taken[link] += count;
  return count;
}

bool link_write(link_t link, const uint8_t *bytes, uint32_t count) {
  if (board.unsent[link] + count > UNSENT_LIMIT) return false;
  board.unsent[link] += count;
  static frame_parser_t parser;
  frame_t reply;
  const uint8_t *end = bytes + count;
  CHECK(frame_parse(&parser, &bytes, end, &reply) == PARSE_FRAME && bytes == end);
  if (reply.type == FRAME_WELCOME) board.statuses_seen |= 1u << reply.payload[4];
  if (reply.type == FRAME_RESULT || reply.type == FRAME_REFUSED) {
    board.statuses_seen |= 1u << reply.payload[0];
  }
  if (reply.type == FRAME_RESULT) {
    board.results++;
    board.last_status = reply.payload[0];
  }
  return true;
}

uint32_t link_unsent(link_t link) { return board.unsent[link]; }
void link_drop_unsent(link_t link) { board.unsent[link] = 0; }

bool link_was_lost(link_t link) {
  bool lost = board.lost[link] && one_in(20);
  if (lost) board.lost[link] = false;
  return lost;
}

static void touch_wire(void) {
  CHECK(attached);
  board.wire_calls++;
}

uint32_t wire_usable_pins(void) { return USABLE_PINS; }
uint32_t wire_reserved_pins(void) { return RESERVED_PINS; }
bool wire_can_clock(uint8_t sck, uint8_t din) { return sck % 4 == 2 && din == sck + 1; }

uint32_t wire_real_hz(uint32_t hz) {
  CHECK(hz >= MIN_SPI_HZ);
  return hz;
}

void wire_attach(const pins_t *pins) {
  CHECK(!board.selected && !board.panel_is_live);
  uint32_t taken = pins->held_high | pins->held_low;
  CHECK(!(pins->held_high & pins->held_low));
  for (int role = 0; role < PIN_COUNT; role++) {
    uint8_t pin = pins->number[role];
    if (role >= PIN_PWR && pin == NO_PIN) continue;
    CHECK(pin < 32 && !((taken >> pin) & 1));
    taken |= 1u << pin;
  }
  CHECK(!(taken & ~(USABLE_PINS | ((pins->flags & PINS_USE_RESERVED) ? RESERVED_PINS : 0))));
  has_second_select = pins->number[PIN_CS2] != NO_PIN;
  attached = true;
  configured = false;
}

void wire_configure(const spi_settings_t *spi) {
  touch_wire();
  CHECK(!board.selected && spi->hz >= MIN_SPI_HZ);
  configured = true;
}

void wire_choose_chips(uint8_t chips) {
  touch_wire();
  CHECK(!board.selected && chips >= SELECT_FIRST);
  CHECK(chips <= (has_second_select ? SELECT_BOTH : SELECT_FIRST));
  chosen_chips = chips;
}

void wire_write(bool is_data, const uint8_t *bytes, uint32_t count) {
  touch_wire();
  CHECK(configured && !reading && count >= 1 && count <= MAX_PAYLOAD);
  board.selected = true;
  if (board.wire.size + 2 * count > sizeof board.wire.bytes) board.wire.size = 0;
  for (uint32_t i = 0; i < count; i++) add(&board.wire, (uint32_t)bytes[i] << 8 | is_data, 2);
  now += 2 * count;
}

void wire_start_read(const uint8_t *code) {
  CHECK(configured && !board.selected && chosen_chips != SELECT_BOTH);
  if (code) wire_write(false, code, 1);
  board.selected = reading = true;
}

uint8_t wire_read_byte(void) {
  CHECK(reading);
  now += 1000;
  return (uint8_t)below(256);
}

void wire_deselect(void) {
  board.wire_calls++;
  board.selected = reading = false;
}

static void move_line(bool level) {
  (void)level;
  touch_wire();
  CHECK(!board.selected);
}

void wire_set_reset(bool high) { move_line(high); }
void wire_set_power(bool on) { move_line(on); }
void wire_pull_busy(bool up) { move_line(up); }
bool wire_busy_level(void) { return board.busy_flickers && one_in(2); }

uint32_t system_now_us(void) { return now++; }

void system_sleep(uint32_t us) {
  now += us;
  CHECK(now - fed_at < WATCHDOG_US);
  fed_at = now;
  if (board.host_reads) memset(board.unsent, 0, sizeof board.unsent);
}

void system_serial_number(uint8_t id[SERIAL_NUMBER_SIZE]) { memset(id, 7, SERIAL_NUMBER_SIZE); }

uint16_t system_chip(void) { return 0; }

void system_enter_bootloader(void) {
  CHECK(!board.panel_is_live);
  board.reboots++;
}

void system_save_pins(const pins_t *pins) { board.panel_is_live = pins != NULL; }

bool system_load_pins(pins_t *pins) {
  *pins = (pins_t){.held_high = below(UINT32_MAX), .flags = (uint8_t)below(256)};
  for (int role = 0; role < PIN_COUNT; role++) pins->number[role] = (uint8_t)below(256);
  return true;
}
