// Endpoint 0: the standard requests, those of CDC-ACM, and Microsoft's descriptor request.
#include <string.h>

#include "bytes.h"
#include "hardware/structs/usb.h"
#include "usb.h"

// bmRequestType and bRequest together, as the first two bytes of a SETUP packet read.
#define REQUEST(type, code) ((code) << 8 | (type))
enum {
  GET_DEVICE_STATUS = REQUEST(0x80, 0),
  GET_INTERFACE_STATUS = REQUEST(0x81, 0),
  GET_ENDPOINT_STATUS = REQUEST(0x82, 0),
  CLEAR_ENDPOINT_FEATURE = REQUEST(0x02, 1),
  SET_ENDPOINT_FEATURE = REQUEST(0x02, 3),
  SET_ADDRESS = REQUEST(0x00, 5),
  GET_DESCRIPTOR = REQUEST(0x80, 6),
  GET_CONFIGURATION = REQUEST(0x80, 8),
  SET_CONFIGURATION = REQUEST(0x00, 9),
  GET_INTERFACE = REQUEST(0x81, 10),
  SET_INTERFACE = REQUEST(0x01, 11),
  SET_LINE_CODING = REQUEST(0x21, 0x20),
  GET_LINE_CODING = REQUEST(0xa1, 0x21),
  SET_CONTROL_LINE_STATE = REQUEST(0x21, 0x22),
  GET_MICROSOFT_DESCRIPTOR = REQUEST(0xc0, MICROSOFT_VENDOR_CODE),
};
#define SETUP_SIZE 8u
#define ENDPOINT_HALT 0u
#define MICROSOFT_SET_INDEX 7u
#define DTR_BIT 1u
#define MAX_ADDRESS 127u

static const uint8_t ENDPOINTS[] = {
    ENDPOINT_OF(INTERFACE_CDC_CONTROL) | ENDPOINT_IN,
    ENDPOINT_OF(INTERFACE_CDC_DATA),
    ENDPOINT_OF(INTERFACE_CDC_DATA) | ENDPOINT_IN,
    ENDPOINT_OF(INTERFACE_VENDOR),
    ENDPOINT_OF(INTERFACE_VENDOR) | ENDPOINT_IN,
};

static struct {
  uint16_t request, value, index, length;
} setup;
static enum { STAGE_IDLE, STAGE_DATA_IN, STAGE_DATA_OUT, STAGE_STATUS_IN } stage;
static span_t unsent;
static bool more_packets;

static uint8_t configuration;
static bool dtr;
// 115200 8N1. It has no effect, but drivers expect to read back what they set.
static uint8_t line_coding[7] = {0x00, 0xc2, 0x01, 0x00, 0, 0, 8};

static uint32_t interface_of(uint8_t address) { return (address & ~ENDPOINT_IN) - 1u; }

static void configure(uint8_t value) {
  configuration = value;
  dtr = false;
  for (uint32_t i = 0; i < sizeof ENDPOINTS; i++) {
    if (value) endpoint_enable(ENDPOINTS[i], interface_of(ENDPOINTS[i]) != INTERFACE_CDC_CONTROL);
    else endpoint_disable(ENDPOINTS[i]);
  }
  links_reset();
}

static void end_transfer(void) {
  endpoint_restart(EP0_IN, true);
  endpoint_restart(EP0_OUT, true);
  stage = STAGE_IDLE;
}

void control_reset(void) {
  usb_hw->dev_addr_ctrl = 0;
  end_transfer();
  configure(0);
}

static bool acknowledge(void) {
  stage = STAGE_STATUS_IN;
  endpoint_arm(EP0_IN, 0);
  return true;
}

// The data stage ends with the length asked for, or else with a short packet, even an empty one.
static void send_packet(void) {
  uint32_t count = lesser(lesser(unsent.size, setup.length), PACKET_SIZE);
  endpoint_fill(EP0_IN, unsent.bytes, count);
  endpoint_arm(EP0_IN, count);
  unsent.bytes += count;
  unsent.size -= count;
  setup.length = (uint16_t)(setup.length - count);
  more_packets = count == PACKET_SIZE && setup.length > 0;
}

static bool answer(span_t data) {
  if (!data.bytes) return false;
  if (setup.length == 0) return acknowledge();
  stage = STAGE_DATA_IN;
  unsent = data;
  send_packet();
  // The status stage may come early, or after an ACK that we missed (USB 2.0, 8.5.3.3).
  endpoint_arm(EP0_OUT, 0);
  return true;
}

static bool answer_number(uint8_t number, uint32_t size) {
  static uint8_t bytes[2];
  bytes[0] = number;
  return answer((span_t){bytes, size});
}

static bool on_endpoint_request(void) {
  uint8_t address = (uint8_t)setup.index;
  bool is_control = address == EP0_IN || address == EP0_OUT;
  if (!is_control && !(configuration && memchr(ENDPOINTS, address, sizeof ENDPOINTS))) return false;
  if (setup.request == GET_ENDPOINT_STATUS) return answer_number(endpoint_is_stalled(address), 2);
  if (setup.value != ENDPOINT_HALT) return false;
  if (is_control) return setup.request == CLEAR_ENDPOINT_FEATURE && acknowledge();
  if (setup.request == SET_ENDPOINT_FEATURE) endpoint_stall(address);
  else endpoint_restart(address, false);
  return acknowledge();
}

static bool on_interface_request(void) {
  if (!configuration || setup.index >= INTERFACE_COUNT) return false;
  if (setup.request == GET_INTERFACE_STATUS) return answer_number(0, 2);
  if (setup.request == GET_INTERFACE) return answer_number(0, 1);
  if (setup.value != 0) return false;
  for (uint32_t i = 0; i < sizeof ENDPOINTS; i++) {
    if (interface_of(ENDPOINTS[i]) == setup.index) endpoint_restart(ENDPOINTS[i], false);
  }
  return acknowledge();
}

static bool on_serial_request(void) {
  if (!configuration || setup.index != INTERFACE_CDC_CONTROL) return false;
  if (setup.request == GET_LINE_CODING) return answer((span_t){line_coding, sizeof line_coding});
  if (setup.request == SET_LINE_CODING) {
    if (setup.length != sizeof line_coding) return false;
    stage = STAGE_DATA_OUT;
    endpoint_arm(EP0_OUT, sizeof line_coding);
    return true;
  }
  // The system drops DTR when the port is closed, also for a tab that has crashed.
  if (dtr && !(setup.value & DTR_BIT)) links_mark_lost(LINK_SERIAL);
  dtr = setup.value & DTR_BIT;
  return acknowledge();
}

static bool on_request(void) {
  bool brings_data = !(setup.request & ENDPOINT_IN) && setup.length > 0;
  if (brings_data && setup.request != SET_LINE_CODING) return false;
  switch (setup.request) {
  case GET_DEVICE_STATUS: return answer_number(0, 2);
  case SET_ADDRESS: return setup.value <= MAX_ADDRESS && acknowledge();
  case GET_DESCRIPTOR:
    return answer(descriptor_find((uint8_t)(setup.value >> 8), (uint8_t)setup.value));
  case GET_MICROSOFT_DESCRIPTOR:
    return setup.index == MICROSOFT_SET_INDEX && answer(descriptor_microsoft_set());
  case GET_CONFIGURATION: return answer_number(configuration, 1);
  case SET_CONFIGURATION:
    if (setup.value > CONFIGURATION_VALUE) return false;
    configure((uint8_t)setup.value);
    return acknowledge();
  case GET_ENDPOINT_STATUS:
  case CLEAR_ENDPOINT_FEATURE:
  case SET_ENDPOINT_FEATURE: return on_endpoint_request();
  case GET_INTERFACE_STATUS:
  case GET_INTERFACE:
  case SET_INTERFACE: return on_interface_request();
  case SET_LINE_CODING:
  case GET_LINE_CODING:
  case SET_CONTROL_LINE_STATE: return on_serial_request();
  default: return false;
  }
}

void control_on_setup(void) {
  uint8_t packet[SETUP_SIZE];
  for (uint32_t i = 0; i < sizeof packet; i++) packet[i] = usb_dpram->setup_packet[i];
  setup.request = get16(packet);
  setup.value = get16(packet + 2);
  setup.index = get16(packet + 4);
  setup.length = get16(packet + 6);
  end_transfer();
  if (on_request()) return;
  endpoint_stall(EP0_IN);
  endpoint_stall(EP0_OUT);
}

static void on_packet_sent(void) {
  if (stage == STAGE_DATA_IN && more_packets) send_packet();
  // Only now, because the status stage still went to the old address.
  if (stage == STAGE_STATUS_IN && setup.request == SET_ADDRESS) usb_hw->dev_addr_ctrl = setup.value;
}

static void on_packet_received(void) {
  if (stage != STAGE_DATA_OUT) {
    end_transfer();
    return;
  }
  uint8_t packet[PACKET_SIZE];
  uint32_t count = endpoint_read(EP0_OUT, packet);
  memcpy(line_coding, packet, lesser(count, sizeof line_coding));
  acknowledge();
}

void control_on_buffers(void) {
  if (endpoint_take_done(EP0_IN)) on_packet_sent();
  if (endpoint_take_done(EP0_OUT)) on_packet_received();
}
