// SPI to the panel. Writes go through an SPI block, fed by DMA; reads are clocked by hand.
#include "board.h"
#include "bytes.h"
#include "hardware/clocks.h"
#include "hardware/dma.h"
#include "hardware/gpio.h"
#include "hardware/irq.h"
#include "hardware/spi.h"
#include "hardware/sync.h"
#include "hardware/timer.h"
#include "pins.h"
#include "protocol.h"
#include "start.h"

#define DMA_CHANNEL 0u
#define DC_BIT 0x100u
#define MAX_SPI_HZ 32000000u
// 256 ns: covers the longest set-up, hold and high time of chip select in the datasheets.
#define SELECT_CYCLES 32u
// Slow enough for a line that only its pull-up raises.
#define READ_HALF_PERIOD_US 2u
#define TURN_ROUND_US 10u

static spi_inst_t *spi;
static spi_settings_t settings;
// The chosen chip selects, a bit for each pin, so that two move in one write.
static uint32_t select_pins;
static enum { IDLE, WRITING_COMMAND, WRITING_DATA, READING } burst;

// Pins repeat RX, CS, SCK, TX in fours, and change between the two SPI blocks in eights.
static uint spi_block_of(uint8_t pin) { return pin / 8u % 2u; }

bool wire_can_clock(uint8_t sck, uint8_t din) {
  return sck % 4 == 2 && din % 4 == 3 && spi_block_of(sck) == spi_block_of(din);
}

typedef struct {
  uint32_t prescale, divide;
} divisors_t;

// The SDK's spi_set_baudrate() can exceed the rate asked for by a fraction, and needs the hardware.
static divisors_t divisors_for(uint32_t hz) {
  hz = lesser(hz, MAX_SPI_HZ);
  uint32_t total = (clock_get_hz(clk_peri) + hz - 1) / hz;
  uint32_t prescale = 2 * ((total + 511) / 512);
  return (divisors_t){prescale, (total + prescale - 1) / prescale};
}

uint32_t wire_real_hz(uint32_t hz) {
  divisors_t divisors = divisors_for(hz);
  return clock_get_hz(clk_peri) / (divisors.prescale * divisors.divide);
}

static void on_dma_done(void) {
  dma_channel_acknowledge_irq0(DMA_CHANNEL);
  __sev();
}

void wire_start(void) {
  dma_channel_claim(DMA_CHANNEL);
  dma_channel_set_irq0_enabled(DMA_CHANNEL, true);
  irq_set_exclusive_handler(DMA_IRQ_0, on_dma_done);
  irq_set_enabled(DMA_IRQ_0, true);
}

static void give_clock_and_data_to(gpio_function_t function) {
  gpio_set_function(pins_number(PIN_SCK), function);
  gpio_set_function(pins_number(PIN_DIN), function);
}

void wire_attach(const pins_t *wanted) {
  if (!pins_attach(wanted)) return;
  gpio_pull_up(pins_number(PIN_DIN));
  spi = spi_block_of(pins_number(PIN_SCK)) ? spi1 : spi0;
  spi_init(spi, MAX_SPI_HZ);
  give_clock_and_data_to(GPIO_FUNC_SPI);
}

void wire_configure(const spi_settings_t *wanted) {
  settings = *wanted;
  divisors_t divisors = divisors_for(settings.hz);
  uint32_t bits = settings.three_wire ? 9 : 8;
  spi_hw_t *hw = spi_get_hw(spi);
  hw->cr1 = 0;
  hw->cpsr = divisors.prescale;
  hw->cr0 = (divisors.divide - 1) << SPI_SSPCR0_SCR_LSB | (bits - 1) << SPI_SSPCR0_DSS_LSB;
  hw->cr1 = SPI_SSPCR1_SSE_BITS;
  // The datasheets want DC tied low while it travels in the words.
  pins_put(PIN_DC, false);
}

void wire_choose_chips(uint8_t chips) {
  select_pins = ((chips & SELECT_FIRST) ? pins_mask(PIN_CS) : 0) |
                ((chips & SELECT_SECOND) ? pins_mask(PIN_CS2) : 0);
}

static void set_select(bool selected) {
  busy_wait_at_least_cycles(SELECT_CYCLES);
  if (selected) gpio_clr_mask(select_pins);
  else gpio_set_mask(select_pins);
  busy_wait_at_least_cycles(SELECT_CYCLES);
}

static void set_dc(bool is_data) { pins_put(PIN_DC, is_data && !settings.three_wire); }

static void await_dma(void) {
  while (dma_channel_is_busy(DMA_CHANNEL)) system_sleep(UINT32_MAX);
}

// DMA is done when the FIFO has the last word, up to nine words before the wire has.
static void await_last_bit(void) {
  await_dma();
  while (spi_is_busy(spi)) tight_loop_contents();
}

void wire_deselect(void) {
  if (burst == IDLE) return;
  await_last_bit();
  set_select(false);
  if (burst == READING) {
    gpio_set_dir(pins_number(PIN_DIN), GPIO_OUT);
    give_clock_and_data_to(GPIO_FUNC_SPI);
  }
  burst = IDLE;
}

static void set_word_size(uint32_t bits) {
  spi_hw_t *hw = spi_get_hw(spi);
  if ((hw->cr0 & SPI_SSPCR0_DSS_BITS) == bits - 1) return;
  await_last_bit();
  hw_write_masked(&hw->cr0, bits - 1, SPI_SSPCR0_DSS_BITS);
}

static void write_each_selected(bool is_data, const uint8_t *bytes, uint32_t count) {
  set_dc(is_data);
  for (uint32_t i = 0; i < count; i++) {
    set_select(true);
    // In 8-bit words the block ignores DC_BIT.
    spi_get_hw(spi)->dr = bytes[i] | (is_data ? DC_BIT : 0);
    await_last_bit();
    set_select(false);
    system_sleep(0);
  }
}

static void write_words(uint32_t bits, const uint16_t *words, uint32_t count) {
  dma_channel_config_t config = dma_channel_get_default_config(DMA_CHANNEL);
  channel_config_set_transfer_data_size(&config, DMA_SIZE_16);
  channel_config_set_dreq(&config, spi_get_dreq(spi, true));
  set_word_size(bits);
  await_dma();
  __compiler_memory_barrier();
  dma_channel_configure(DMA_CHANNEL, &config, &spi_get_hw(spi)->dr, words, count, true);
}

static void start_burst(bool is_data) {
  if (is_data && burst == WRITING_COMMAND && settings.select_per_command) {
    await_last_bit();
    // DC gets the hold and set-up times that it would have had around a select.
    busy_wait_at_least_cycles(SELECT_CYCLES);
    set_dc(true);
    busy_wait_at_least_cycles(SELECT_CYCLES);
  } else {
    wire_deselect();
    set_dc(is_data);
    set_select(true);
  }
  burst = is_data ? WRITING_DATA : WRITING_COMMAND;
}

static void write_burst(bool is_data, const uint8_t *bytes, uint32_t count) {
  if (!is_data || burst != WRITING_DATA) start_burst(is_data);
  // One buffer fills while the other drains.
  static uint16_t buffers[2][MAX_PAYLOAD];
  static uint turn;
  turn ^= 1;
  uint16_t *words = buffers[turn];
  if (settings.three_wire) {
    for (uint32_t i = 0; i < count; i++) words[i] = bytes[i] | (is_data ? DC_BIT : 0);
    write_words(9, words, count);
    return;
  }
  // The block rests for a clock and a half after each word, so bytes go in pairs.
  uint32_t pairs = count / 2;
  for (uint32_t i = 0; i < pairs; i++) words[i] = (uint16_t)(bytes[2 * i] << 8 | bytes[2 * i + 1]);
  if (pairs > 0) write_words(16, words, pairs);
  if (count % 2) {
    words[pairs] = bytes[count - 1];
    write_words(8, words + pairs, 1);
  }
}

void wire_write(bool is_data, const uint8_t *bytes, uint32_t count) {
  if (settings.select_per_byte) write_each_selected(is_data, bytes, count);
  else write_burst(is_data, bytes, count);
}

static void half_period(void) { busy_wait_us_32(READ_HALF_PERIOD_US + 500000 / settings.hz); }

// The panel answers as the clock falls, so the last bit before its turn lets go ahead of that.
static void clock_out(bool bit, bool is_last) {
  pins_put(PIN_DIN, bit);
  gpio_set_dir(pins_number(PIN_DIN), GPIO_OUT);
  half_period();
  pins_put(PIN_SCK, true);
  half_period();
  if (is_last) gpio_set_dir(pins_number(PIN_DIN), GPIO_IN);
  pins_put(PIN_SCK, false);
}

static void clock_out_opcode(uint8_t code) {
  set_dc(false);
  set_select(true);
  for (int bit = settings.three_wire ? 8 : 7; bit >= 0; bit--) {
    clock_out((code >> bit) & 1, bit == 0);
  }
  half_period();
}

void wire_start_read(const uint8_t *code) {
  burst = READING;
  give_clock_and_data_to(GPIO_FUNC_SIO);
  gpio_set_dir(pins_number(PIN_DIN), GPIO_IN);
  if (code) clock_out_opcode(*code);
  set_dc(true);
}

uint8_t wire_read_byte(void) {
  if (settings.select_per_byte) set_select(false);
  set_select(true);
  if (settings.three_wire) clock_out(true, true);
  busy_wait_us_32(TURN_ROUND_US);
  uint8_t byte = 0;
  for (int bit = 0; bit < 8; bit++) {
    half_period();
    pins_put(PIN_SCK, true);
    half_period();
    byte = (uint8_t)(byte << 1 | gpio_get(pins_number(PIN_DIN)));
    pins_put(PIN_SCK, false);
  }
  return byte;
}
