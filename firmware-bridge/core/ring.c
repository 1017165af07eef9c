#include "ring.h"

#include <assert.h>
#include <string.h>

#include "bytes.h"

void ring_put(ring_t *ring, const uint8_t *bytes, uint32_t count) {
  assert(count <= ring_room(ring));
  uint32_t at = ring->written & (ring->size - 1);
  uint32_t first = lesser(count, ring->size - at);
  memcpy(ring->bytes + at, bytes, first);
  memcpy(ring->bytes, bytes + first, count - first);
  ring->written += count;
}

uint32_t ring_take(ring_t *ring, uint8_t *bytes, uint32_t limit) {
  uint32_t count = lesser(limit, ring_used(ring));
  uint32_t at = ring->taken & (ring->size - 1);
  uint32_t first = lesser(count, ring->size - at);
  memcpy(bytes, ring->bytes + at, first);
  memcpy(bytes + first, ring->bytes, count - first);
  ring->taken += count;
  return count;
}
