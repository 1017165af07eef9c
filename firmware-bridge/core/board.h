// All that the portable core needs from a chip. A port implements this header and nothing else.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// Links: byte streams to the host. None of these blocks.

typedef enum { LINK_SERIAL, LINK_VENDOR, LINK_COUNT } link_t;

// Takes up to `limit` received bytes. Bytes left untaken must hold the host back, never be lost.
uint32_t link_read(link_t link, uint8_t *bytes, uint32_t limit);
// Queues all the bytes, or none when they do not fit.
bool link_write(link_t link, const uint8_t *bytes, uint32_t count);
uint32_t link_unsent(link_t link);
void link_drop_unsent(link_t link);
// True once after the host has visibly gone: a bus reset, a new configuration, DTR dropped.
bool link_was_lost(link_t link);

// The wire: the panel's connector.

enum {
  PIN_CS, PIN_DC, PIN_RST, PIN_BUSY, PIN_SCK, PIN_DIN,
  // These may be NO_PIN.
  PIN_PWR, PIN_CS2, PIN_BUSY_LATCH,
  PIN_COUNT
};

typedef struct {
  uint32_t held_high, held_low; // A bit for each pin.
  uint8_t number[PIN_COUNT];
  uint8_t flags; // PINS_ bits.
} pins_t;

typedef struct {
  uint32_t hz;
  bool three_wire;
  bool select_per_byte;
  bool select_per_command;
} spi_settings_t;

// Bit n is set when pin n may be used.
uint32_t wire_usable_pins(void);
// Likewise for the pins that only a host which knows the board may use.
uint32_t wire_reserved_pins(void);
bool wire_can_clock(uint8_t sck, uint8_t din);
// The fastest real clock that does not exceed `hz`.
uint32_t wire_real_hz(uint32_t hz);
// Drives the pins to their idle levels, with PWR off. Does nothing if this map is already in use.
void wire_attach(const pins_t *pins);
void wire_configure(const spi_settings_t *spi);
// Chooses the chip selects that writes and reads lower, as SELECT_ bits.
void wire_choose_chips(uint8_t chips);
// Copies 1 to MAX_PAYLOAD bytes, and may return before they are out. A run of data is one select,
// which with select_per_command is that of the opcode before it.
void wire_write(bool is_data, const uint8_t *bytes, uint32_t count);
// Sends the opcode, unless it is NULL, and turns the data line round for wire_read_byte().
void wire_start_read(const uint8_t *code);
uint8_t wire_read_byte(void);
// Ends a write or a read, once its last bit has passed.
void wire_deselect(void);
void wire_set_reset(bool high);
void wire_set_power(bool on);
void wire_pull_busy(bool up);
bool wire_busy_level(void);

// The system.

#define SERIAL_NUMBER_SIZE 8u

// Wraps round; only differences count.
uint32_t system_now_us(void);
// Feeds the watchdog, and sleeps for at most `us`. Returns early when a link has news.
void system_sleep(uint32_t us);
void system_serial_number(uint8_t id[SERIAL_NUMBER_SIZE]);
// The number in the chip's name, such as 2040.
uint16_t system_chip(void);
void system_enter_bootloader(void);
// Keeps the pins of a live panel, or NULL for none, across a watchdog restart. Pins held low
// need not be kept.
void system_save_pins(const pins_t *pins);
bool system_load_pins(pins_t *pins);
