// The conversation with the host. It answers what cannot wait, even in the middle of a long step,
// and queues the rest for the bridge to run in order.
#pragma once

#include "frame.h"

// Events that take their turn among the host's frames, under types that no host frame has.
enum { EVENT_DAMAGE = FRAME_FROM_BRIDGE, EVENT_HOST_GONE };

// Takes the next frame or event. Its payload lasts until the next call.
bool session_next(frame_t *frame);

// For use within a step: serves the links, reports progress and sleeps for at most `us`.
void session_work(uint32_t us);
void session_note_progress(uint16_t program, uint32_t data_bytes);

// For use while nothing is queued. With `need_host`, asks for signs of life, keeps other links
// out, and returns false once the host has been silent for too long.
bool session_idle(bool need_host);

// Waits for room. False when the host takes nothing, or is not the one who sent the last frame.
bool session_reply(const frame_t *frame);

// Whether the host has asked to stop this program, ahead of the frames still queued.
bool session_wants_abort(uint16_t program);

void session_close(void);
