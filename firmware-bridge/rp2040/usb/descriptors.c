// A composite device: CDC-ACM for Web Serial, and a vendor interface that Windows gives to WinUSB.
#include <assert.h>
#include <stddef.h>

#include "protocol.h"
#include "usb.h"

#define U16(value) ((value) & 0xff), (((value) >> 8) & 0xff)
#define SPAN_OF(object) ((span_t){(const uint8_t *)&(object), sizeof(object)})

enum {
  TYPE_DEVICE = 1,
  TYPE_CONFIGURATION = 2,
  TYPE_STRING = 3,
  TYPE_INTERFACE = 4,
  TYPE_ENDPOINT = 5,
  TYPE_ASSOCIATION = 11,
  TYPE_BOS = 15,
  TYPE_CAPABILITY = 16,
  TYPE_CDC = 0x24,
};
enum { STRING_LANGUAGES, STRING_MAKER, STRING_PRODUCT, STRING_SERIAL };

static const uint8_t DEVICE[] = {
    18, TYPE_DEVICE,
    U16(0x0210),      // USB 2.1, so that the host asks for the BOS
    0xef, 0x02, 0x01, // Functions are grouped by association descriptors
    PACKET_SIZE,
    U16(BRIDGE_USB_VID), U16(BRIDGE_USB_PID),
    U16(FIRMWARE_RELEASE), // Windows caches what it learns under these three numbers
    STRING_MAKER, STRING_PRODUCT, STRING_SERIAL,
    1, // Configurations
};
static_assert(sizeof DEVICE == 18, "device descriptor");

#define INTERFACE(number, endpoints, kind, subclass, protocol)                                     \
  9, TYPE_INTERFACE, number, 0, endpoints, kind, subclass, protocol, 0
#define BULK(address) 7, TYPE_ENDPOINT, address, 2, U16(PACKET_SIZE), 0
#define BULK_PAIR(number) BULK(ENDPOINT_OF(number)), BULK(ENDPOINT_OF(number) | ENDPOINT_IN)

#define CONFIGURATION_SIZE 98
static const uint8_t CONFIGURATION[] = {
    9, TYPE_CONFIGURATION, U16(CONFIGURATION_SIZE), INTERFACE_COUNT, CONFIGURATION_VALUE, 0,
    0x80, 100 / 2, // Bus-powered, 100 mA

    // Protocol 0, not AT commands, keeps ModemManager's strict policy away.
    8, TYPE_ASSOCIATION, INTERFACE_CDC_CONTROL, 2, 0x02, 0x02, 0, 0,
    INTERFACE(INTERFACE_CDC_CONTROL, 1, 0x02, 0x02, 0),
    5, TYPE_CDC, 0, U16(0x0120),                               // Header
    5, TYPE_CDC, 1, 0, INTERFACE_CDC_DATA,                     // No call management
    4, TYPE_CDC, 2, 0x02,                                      // Line coding and line state
    5, TYPE_CDC, 6, INTERFACE_CDC_CONTROL, INTERFACE_CDC_DATA, // Union
    // Drivers insist on a notification endpoint. It never has anything to say.
    7, TYPE_ENDPOINT, ENDPOINT_OF(INTERFACE_CDC_CONTROL) | ENDPOINT_IN, 3, U16(8), 16,
    INTERFACE(INTERFACE_CDC_DATA, 2, 0x0a, 0, 0),
    BULK_PAIR(INTERFACE_CDC_DATA),

    // The subclass and protocol let a host know us before it writes to a device with a shared id.
    INTERFACE(INTERFACE_VENDOR, 2, 0xff, 'E', 'P'),
    BULK_PAIR(INTERFACE_VENDOR),
};
static_assert(sizeof CONFIGURATION == CONFIGURATION_SIZE, "configuration descriptor");

#define WINDOWS_8_1 U16(0x0000), U16(0x0603)
#define MICROSOFT_SET_SIZE 178
static const struct {
  uint8_t headers[10 + 8 + 8];
  uint8_t compatible_id[20];
  uint16_t property[4];
  uint16_t name[21];
  uint16_t value_size;
  uint16_t value[40];
} MICROSOFT_SET = {
    .headers = {
        U16(10), U16(0), WINDOWS_8_1, U16(MICROSOFT_SET_SIZE),
        U16(8), U16(1), 0, 0, U16(MICROSOFT_SET_SIZE - 10), // Configuration, by index
        U16(8), U16(2), INTERFACE_VENDOR, 0, U16(MICROSOFT_SET_SIZE - 18), // Function
    },
    .compatible_id = {U16(20), U16(3), 'W', 'I', 'N', 'U', 'S', 'B'},
    .property = {132, 4, 7, 42}, // A registry property: a list of strings, under a 42-byte name
    .name = u"DeviceInterfaceGUIDs",
    .value_size = 80,
    .value = u"{C4F04DF0-9D70-497E-84FB-9726FE5B429F}",
};
static_assert(sizeof MICROSOFT_SET == MICROSOFT_SET_SIZE, "Microsoft OS 2.0 descriptor set");

#define BOS_SIZE 57
static const uint8_t BOS[] = {
    5, TYPE_BOS, U16(BOS_SIZE), 2,

    24, TYPE_CAPABILITY, 5, 0, // WebUSB 1.0, with no landing page
    0x38, 0xb6, 0x08, 0x34, 0xa9, 0x09, 0xa0, 0x47, 0x8b, 0xfd, 0xa0, 0x76, 0x88, 0x15, 0xb6, 0x65,
    U16(0x0100), 1, 0,

    28, TYPE_CAPABILITY, 5, 0, // Microsoft OS 2.0
    0xdf, 0x60, 0xdd, 0xd8, 0x89, 0x45, 0xc7, 0x4c, 0x9c, 0xd2, 0x65, 0x9d, 0x9e, 0x64, 0x8a, 0x9f,
    WINDOWS_8_1, U16(MICROSOFT_SET_SIZE), MICROSOFT_VENDOR_CODE, 0,
};
static_assert(sizeof BOS == BOS_SIZE, "BOS descriptor");

static const uint8_t LANGUAGES[] = {4, TYPE_STRING, U16(0x0409)};

static span_t string_of(const char *text) {
  static uint8_t descriptor[PACKET_SIZE] = {0, TYPE_STRING};
  uint8_t size = 2;
  for (; *text && size < sizeof descriptor; size += 2) descriptor[size] = (uint8_t)*text++;
  descriptor[0] = size;
  return (span_t){descriptor, size};
}

static span_t serial_string(void) {
  uint8_t id[SERIAL_NUMBER_SIZE];
  char text[2 * SERIAL_NUMBER_SIZE + 1] = {0};
  system_serial_number(id);
  for (uint32_t i = 0; i < 2 * SERIAL_NUMBER_SIZE; i++) {
    text[i] = "0123456789ABCDEF"[(id[i / 2] >> (i % 2 ? 0 : 4)) & 0xf];
  }
  return string_of(text);
}

span_t descriptor_find(uint8_t type, uint8_t index) {
  if (type == TYPE_DEVICE) return SPAN_OF(DEVICE);
  if (type == TYPE_CONFIGURATION && index == 0) return SPAN_OF(CONFIGURATION);
  if (type == TYPE_BOS) return SPAN_OF(BOS);
  if (type == TYPE_STRING && index == STRING_LANGUAGES) return SPAN_OF(LANGUAGES);
  if (type == TYPE_STRING && index == STRING_MAKER) return string_of("epaper-panel");
  if (type == TYPE_STRING && index == STRING_PRODUCT) return string_of("epaper-panel bridge");
  if (type == TYPE_STRING && index == STRING_SERIAL) return serial_string();
  return (span_t){NULL, 0};
}

span_t descriptor_microsoft_set(void) { return SPAN_OF(MICROSOFT_SET); }
