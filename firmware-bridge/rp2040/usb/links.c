// The two pairs of bulk endpoints, as the byte streams of board.h.
#include "hardware/structs/usb.h"
#include "hardware/sync.h"
#include "ring.h"
#include "usb.h"

typedef struct {
  uint8_t out, in;
  ring_t received, unsent;
  // A packet stays in the IN buffer until it has gone, so a cleared halt does not lose it.
  bool staged;
  uint32_t staged_size;
  // A full packet leaves the host's read open, until a shorter one follows.
  bool needs_short_packet;
  bool lost;
} stream_t;

static uint8_t received_bytes[LINK_COUNT][4096];
static uint8_t unsent_bytes[LINK_COUNT][1024];

#define STREAM(link, interface)                                                                    \
  [link] = {.out = ENDPOINT_OF(interface),                                                         \
            .in = ENDPOINT_OF(interface) | ENDPOINT_IN,                                            \
            .received = RING_OVER(received_bytes[link]),                                           \
            .unsent = RING_OVER(unsent_bytes[link])}

static stream_t streams[LINK_COUNT] = {
    STREAM(LINK_SERIAL, INTERFACE_CDC_DATA),
    STREAM(LINK_VENDOR, INTERFACE_VENDOR),
};

void links_mark_lost(link_t link) { streams[link].lost = true; }

void links_reset(void) {
  for (stream_t *stream = streams; stream < streams + LINK_COUNT; stream++) {
    ring_clear(&stream->received);
    ring_clear(&stream->unsent);
    stream->staged = stream->needs_short_packet = false;
    stream->lost = true;
  }
}

void links_on_buffers(void) {
  for (stream_t *stream = streams; stream < streams + LINK_COUNT; stream++) {
    if (endpoint_take_done(stream->in)) stream->staged = false;
    if (endpoint_take_done(stream->out)) {
      uint8_t packet[PACKET_SIZE];
      ring_put(&stream->received, packet, endpoint_read(stream->out, packet));
    }
  }
}

// Left unarmed, the endpoint answers NAK, and that is all the flow control there is.
static void arm_out_endpoint(const stream_t *stream) {
  if (ring_room(&stream->received) >= PACKET_SIZE && endpoint_is_free(stream->out)) {
    endpoint_arm(stream->out, PACKET_SIZE);
  }
}

static bool can_send(const stream_t *stream) {
  bool has_packet = stream->staged || stream->needs_short_packet || ring_used(&stream->unsent) > 0;
  return has_packet && endpoint_is_free(stream->in);
}

static void send_packet(stream_t *stream) {
  if (!stream->staged) {
    uint8_t packet[PACKET_SIZE];
    stream->staged_size = ring_take(&stream->unsent, packet, sizeof packet);
    endpoint_fill(stream->in, packet, stream->staged_size);
    stream->needs_short_packet = stream->staged_size == PACKET_SIZE;
    stream->staged = true;
  }
  endpoint_arm(stream->in, stream->staged_size);
}

// Erratum E15: bulk IN armed in the last 200 us of a frame can hang the controller. Replies are
// small, so they simply wait for the next frame to start.
void links_service(bool at_frame_start) {
  bool wants_frame = false;
  for (stream_t *stream = streams; stream < streams + LINK_COUNT; stream++) {
    arm_out_endpoint(stream);
    if (!can_send(stream)) continue;
    if (at_frame_start) send_packet(stream);
    else wants_frame = true;
  }
  if (wants_frame == ((usb_hw->inte & USB_INTE_DEV_SOF_BITS) != 0)) return;
  // Reading clears the flag of a frame that began long ago.
  (void)usb_hw->sof_rd;
  usb_hw->inte ^= USB_INTE_DEV_SOF_BITS;
}

uint32_t link_read(link_t link, uint8_t *bytes, uint32_t limit) {
  uint32_t interrupts = save_and_disable_interrupts();
  stream_t *stream = &streams[link];
  uint32_t count = 0;
  // Bytes that follow a loss belong to the next host, so they wait until the loss is known.
  if (!stream->lost && ring_used(&stream->received) > 0) {
    count = ring_take(&stream->received, bytes, limit);
    arm_out_endpoint(stream);
  }
  restore_interrupts(interrupts);
  return count;
}

bool link_write(link_t link, const uint8_t *bytes, uint32_t count) {
  uint32_t interrupts = save_and_disable_interrupts();
  bool fits = ring_room(&streams[link].unsent) >= count;
  if (fits) ring_put(&streams[link].unsent, bytes, count);
  links_service(false);
  restore_interrupts(interrupts);
  return fits;
}

uint32_t link_unsent(link_t link) {
  uint32_t interrupts = save_and_disable_interrupts();
  uint32_t count = ring_used(&streams[link].unsent);
  restore_interrupts(interrupts);
  return count;
}

void link_drop_unsent(link_t link) {
  uint32_t interrupts = save_and_disable_interrupts();
  ring_clear(&streams[link].unsent);
  restore_interrupts(interrupts);
}

bool link_was_lost(link_t link) {
  uint32_t interrupts = save_and_disable_interrupts();
  bool lost = streams[link].lost;
  streams[link].lost = false;
  restore_interrupts(interrupts);
  return lost;
}
