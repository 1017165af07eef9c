// The inside of the USB device layer. All of it runs in the USB interrupt, or with interrupts off.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "board.h"

#define PACKET_SIZE 64u

enum { INTERFACE_CDC_CONTROL, INTERFACE_CDC_DATA, INTERFACE_VENDOR, INTERFACE_COUNT };

// Each interface has the endpoint number one above its own, and the bulk ones use both directions.
#define ENDPOINT_IN 0x80u
#define ENDPOINT_OF(interface) ((interface) + 1u)
#define EP0_OUT 0x00u
#define EP0_IN ENDPOINT_IN

#define CONFIGURATION_VALUE 1u
#define MICROSOFT_VENDOR_CODE 2u

typedef struct {
  const uint8_t *bytes; // NULL when there is no such thing.
  uint32_t size;
} span_t;

// descriptors.c
span_t descriptor_find(uint8_t type, uint8_t index);
span_t descriptor_microsoft_set(void);

// endpoint.c: one packet buffer for each endpoint address.
void endpoint_enable(uint8_t address, bool is_bulk);
void endpoint_disable(uint8_t address);
// Takes the buffer back, lifts a stall and sets the next data toggle.
void endpoint_restart(uint8_t address, bool data1);
void endpoint_stall(uint8_t address);
bool endpoint_is_stalled(uint8_t address);
// Whether endpoint_arm() may be called: enabled, not stalled, and with no packet outstanding.
bool endpoint_is_free(uint8_t address);
void endpoint_fill(uint8_t address, const uint8_t *bytes, uint32_t count);
void endpoint_arm(uint8_t address, uint32_t count);
// True once for each packet that has passed.
bool endpoint_take_done(uint8_t address);
uint32_t endpoint_read(uint8_t address, uint8_t bytes[PACKET_SIZE]);

// control.c: endpoint 0.
void control_reset(void);
void control_on_setup(void);
void control_on_buffers(void);

// links.c: the bulk endpoints.
void links_reset(void);
void links_mark_lost(link_t link);
void links_on_buffers(void);
// Arms whatever can be armed. Bulk IN waits for the start of a frame.
void links_service(bool at_frame_start);
