// Runs programs frame by frame, and powers the panel down when their host goes.
#include "bridge.h"

#include <stddef.h>

#include "bytes.h"
#include "hello.h"
#include "panel.h"
#include "session.h"

#define BEGIN_SIZE 5u
#define SPI_FLAGS (SPI_THREE_WIRE | SPI_SELECT_PER_BYTE | SPI_SELECT_PER_COMMAND)
// Lets the host collect the reply before the device leaves the bus.
#define REBOOT_DELAY_US 50000u

typedef struct {
  uint16_t id;
  bool open;
  uint16_t frames_in, frames_out;
  uint32_t steps_done, data_bytes, real_hz;
} program_t;

// A finished program keeps its id here, so that its late frames are dropped without a word.
static program_t program;

static bool reply(uint8_t type, const uint8_t *payload, uint32_t length) {
  return session_reply(
      &(frame_t){type, program.id, program.frames_out++, (uint16_t)length, payload});
}

static void finish(status_t status) {
  if (!program.open) return;
  program.open = false;
  wire_deselect();
  uint8_t result[9] = {(uint8_t)status};
  put32(result + 1, program.steps_done);
  put32(result + 5, program.real_hz);
  reply(FRAME_RESULT, result, sizeof result);
  session_note_progress(0, 0);
}

static void open_program(uint16_t id) {
  finish(STATUS_DAMAGED);
  program = (program_t){.id = id, .open = true};
  session_note_progress(id, 0);
}

static status_t begin(const frame_t *frame) {
  if (frame->length < BEGIN_SIZE) return STATUS_BAD_ARGUMENT;
  uint8_t flags = frame->payload[4];
  spi_settings_t spi = {
      .hz = get32(frame->payload),
      .three_wire = flags & SPI_THREE_WIRE,
      .select_per_byte = flags & SPI_SELECT_PER_BYTE,
      .select_per_command = flags & SPI_SELECT_PER_COMMAND,
  };
  if (flags > SPI_FLAGS) return STATUS_UNSUPPORTED;
  if (spi.hz < MIN_SPI_HZ) return STATUS_BAD_ARGUMENT;
  panel_configure(&spi);
  program.real_hz = wire_real_hz(spi.hz);
  return STATUS_OK;
}

static status_t send_input(const uint8_t *bytes, uint32_t count) {
  if (reply(FRAME_INPUT, bytes, count)) return STATUS_OK;
  // A host that has stopped reading counts as silent.
  panel_power_down();
  return STATUS_INTERRUPTED;
}

static status_t run_read(const step_t *step) {
  uint32_t length = get16(step->arguments);
  status_t status = panel_start_read(step->length > 2 ? step->arguments + 2 : NULL);
  while (status == STATUS_OK && length > 0) {
    uint8_t bytes[MAX_REPLY_PAYLOAD];
    uint32_t count = lesser(length, sizeof bytes);
    for (uint32_t i = 0; i < count; i++) bytes[i] = wire_read_byte();
    length -= count;
    status = send_input(bytes, count);
    session_work(0);
  }
  wire_deselect();
  return status;
}

static status_t run_step(const step_t *step) {
  if (step->op == STEP_READ) return run_read(step);
  if (step->op != STEP_SAMPLE) return panel_run(step);
  uint8_t level = panel_sample(step->arguments[0]);
  return send_input(&level, 1);
}

// A frame runs whole or not at all, so a refresh command is never parted from its wait.
static status_t run_steps(const frame_t *frame) {
  if (session_wants_abort(program.id)) return STATUS_ABORTED;
  step_list_t list = {frame->payload, frame->length};
  status_t status = steps_check(list, panel_wired_chips());
  step_t step;
  while (status == STATUS_OK && steps_take(&list, &step)) {
    status = run_step(&step);
    if (status != STATUS_OK) break;
    program.steps_done++;
    if (step.op == STEP_DATA) program.data_bytes += step.length;
    session_note_progress(program.id, program.data_bytes);
    session_work(0);
  }
  return status;
}

static void run_program_frame(const frame_t *frame) {
  bool is_first = frame->program != program.id;
  if (is_first) open_program(frame->program);
  if (!program.open) return;

  status_t status = STATUS_OK;
  if (frame->sequence != program.frames_in++ || is_first != (frame->type == FRAME_BEGIN)) {
    status = STATUS_DAMAGED;
  } else if (frame->type == FRAME_BEGIN) {
    status = begin(frame);
  } else if (frame->type == FRAME_STEPS) {
    status = run_steps(frame);
  }
  if (status != STATUS_OK || frame->type == FRAME_END) finish(status);
}

static void forget_host(void) {
  program = (program_t){0};
  wire_deselect();
  panel_power_down();
}

static void start_session(const frame_t *frame) {
  hello_t hello;
  forget_host();
  if (hello_parse(frame, &hello) == STATUS_OK) panel_attach(&hello.pins);
}

static void end_session(const frame_t *frame) {
  open_program(frame->program);
  finish(panel_power_down());
  if (frame->type == FRAME_REBOOT) {
    uint32_t start = system_now_us();
    while (system_now_us() - start < REBOOT_DELAY_US) system_sleep(REBOOT_DELAY_US);
    system_enter_bootloader();
  }
  session_close();
}

static void idle(void) {
  if (session_idle(program.open || panel_is_armed())) return;
  // The panel comes first: the reply may wait for a host that is not reading.
  panel_power_down();
  finish(STATUS_INTERRUPTED);
}

void bridge_start(void) { panel_recover(); }

void bridge_poll(void) {
  frame_t frame;
  if (!session_next(&frame)) {
    idle();
    return;
  }
  switch (frame.type) {
  case FRAME_HELLO: start_session(&frame); break;
  case FRAME_REBOOT:
    // Any open program may have been another host's, so it gets no result.
    program.open = false;
    end_session(&frame);
    break;
  case FRAME_CLOSE: end_session(&frame); break;
  case FRAME_ABORT:
    if (frame.program == program.id) finish(STATUS_ABORTED);
    break;
  case EVENT_DAMAGE: finish(STATUS_DAMAGED); break;
  case EVENT_HOST_GONE: forget_host(); break;
  default: run_program_frame(&frame);
  }
  system_sleep(0);
}
