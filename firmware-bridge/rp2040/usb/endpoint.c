// Single-buffered endpoints of the USB controller. EP_ABORT is never used (erratum RP2040-E2).
#include "hardware/structs/usb.h"
#include "pico.h"
#include "usb.h"

#define BULK_TYPE 2u
#define INTERRUPT_TYPE 3u
// AVAILABLE must reach the 48 MHz domain after the other fields; three cycles would do.
#define AVAILABLE_DELAY_CYCLES 32u

typedef struct {
  bool enabled, stalled, armed, data1;
} endpoint_t;

static endpoint_t endpoints[2 * (INTERFACE_COUNT + 1)];

static uint32_t number_of(uint8_t address) { return address & 0x0fu; }
static bool is_in(uint8_t address) { return address & ENDPOINT_IN; }
// Also the endpoint's bit in BUFF_STATUS and, for endpoint 0, in EP_STALL_ARM.
static uint32_t index_of(uint8_t address) { return 2 * number_of(address) + !is_in(address); }
static endpoint_t *state_of(uint8_t address) { return &endpoints[index_of(address)]; }

static io_rw_32 *endpoint_control(uint8_t address) {
  struct usb_device_dpram_ep_ctrl *pair = &usb_dpram->ep_ctrl[number_of(address) - 1];
  return is_in(address) ? &pair->in : &pair->out;
}

static io_rw_32 *buffer_control(uint8_t address) {
  struct usb_device_dpram_ep_buf_ctrl *pair = &usb_dpram->ep_buf_ctrl[number_of(address)];
  return is_in(address) ? &pair->in : &pair->out;
}

// Volatile, so that copies stay byte by byte and ahead of the write that arms the buffer.
static volatile uint8_t *buffer_of(uint8_t address) {
  if (number_of(address) == 0) return usb_dpram->ep0_buf_a;
  return usb_dpram->epx_data + PACKET_SIZE * index_of(address);
}

void endpoint_restart(uint8_t address, bool data1) {
  *buffer_control(address) = 0;
  hw_clear_bits(&usb_hw->buf_status, 1u << index_of(address));
  endpoint_t *state = state_of(address);
  *state = (endpoint_t){.enabled = state->enabled, .data1 = data1};
}

void endpoint_enable(uint8_t address, bool is_bulk) {
  endpoint_restart(address, false);
  uint32_t offset = (uint32_t)((uintptr_t)buffer_of(address) - USBCTRL_DPRAM_BASE);
  uint32_t type = is_bulk ? BULK_TYPE : INTERRUPT_TYPE;
  *endpoint_control(address) = EP_CTRL_ENABLE_BITS | EP_CTRL_INTERRUPT_PER_BUFFER |
                               type << EP_CTRL_BUFFER_TYPE_LSB | offset;
  state_of(address)->enabled = true;
}

void endpoint_disable(uint8_t address) {
  *endpoint_control(address) = 0;
  state_of(address)->enabled = false;
  endpoint_restart(address, false);
}

void endpoint_stall(uint8_t address) {
  // The controller clears this at the next SETUP, which is how a stall of endpoint 0 ends.
  if (number_of(address) == 0) hw_set_bits(&usb_hw->ep_stall_arm, 1u << index_of(address));
  *buffer_control(address) = USB_BUF_CTRL_STALL;
  state_of(address)->stalled = true;
  state_of(address)->armed = false;
}

bool endpoint_is_stalled(uint8_t address) { return state_of(address)->stalled; }

bool endpoint_is_free(uint8_t address) {
  const endpoint_t *state = state_of(address);
  return state->enabled && !state->stalled && !state->armed;
}

void endpoint_fill(uint8_t address, const uint8_t *bytes, uint32_t count) {
  volatile uint8_t *buffer = buffer_of(address);
  for (uint32_t i = 0; i < count; i++) buffer[i] = bytes[i];
}

void endpoint_arm(uint8_t address, uint32_t count) {
  endpoint_t *state = state_of(address);
  uint32_t value = count | USB_BUF_CTRL_SEL | (is_in(address) ? USB_BUF_CTRL_FULL : 0) |
                   (state->data1 ? USB_BUF_CTRL_DATA1_PID : USB_BUF_CTRL_DATA0_PID);
  state->data1 = !state->data1;
  state->armed = true;
  *buffer_control(address) = value;
  busy_wait_at_least_cycles(AVAILABLE_DELAY_CYCLES);
  *buffer_control(address) = value | USB_BUF_CTRL_AVAIL;
}

bool endpoint_take_done(uint8_t address) {
  uint32_t bit = 1u << index_of(address);
  if (!(usb_hw->buf_status & bit)) return false;
  hw_clear_bits(&usb_hw->buf_status, bit);
  // A packet can slip through just as its buffer is taken back; it belongs to nothing.
  bool was_armed = state_of(address)->armed;
  state_of(address)->armed = false;
  return was_armed;
}

uint32_t endpoint_read(uint8_t address, uint8_t bytes[PACKET_SIZE]) {
  uint32_t count = *buffer_control(address) & USB_BUF_CTRL_LEN_MASK;
  if (count > PACKET_SIZE) count = PACKET_SIZE;
  const volatile uint8_t *buffer = buffer_of(address);
  for (uint32_t i = 0; i < count; i++) bytes[i] = buffer[i];
  return count;
}
