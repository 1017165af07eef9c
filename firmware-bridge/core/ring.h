// A byte queue. Callers check the room first, and keep interrupts out.
#pragma once

#include <stdint.h>

typedef struct {
  uint8_t *bytes;
  uint32_t size; // A power of two.
  uint32_t written, taken;
} ring_t;

#define RING_OVER(array) {.bytes = (array), .size = sizeof(array)}

static inline uint32_t ring_used(const ring_t *ring) { return ring->written - ring->taken; }
static inline uint32_t ring_room(const ring_t *ring) { return ring->size - ring_used(ring); }
static inline void ring_clear(ring_t *ring) { ring->taken = ring->written; }

void ring_put(ring_t *ring, const uint8_t *bytes, uint32_t count);
// Returns how many bytes there were, up to `limit`.
uint32_t ring_take(ring_t *ring, uint8_t *bytes, uint32_t limit);
