#include "steps.h"

#include "bytes.h"

#define STEP_HEADER_SIZE 3u

bool steps_take(step_list_t *list, step_t *step) {
  if (list->left < STEP_HEADER_SIZE) return false;
  *step = (step_t){list->next[0], get16(list->next + 1), list->next + STEP_HEADER_SIZE};
  uint32_t size = STEP_HEADER_SIZE + step->length;
  if (size > list->left) return false;
  list->next += size;
  list->left -= size;
  return true;
}

static bool is_time(const uint8_t *field) { return get32(field) <= MAX_TIME_US; }

static bool arguments_valid(const step_t *step, uint8_t chips) {
  const uint8_t *arguments = step->arguments;
  switch (step->op) {
  case STEP_POWER:
  case STEP_SAMPLE: return step->length == 1 && arguments[0] <= 1;
  case STEP_RESET:
  case STEP_DELAY: return step->length == 4 && is_time(arguments);
  case STEP_COMMAND: return step->length == 1;
  case STEP_DATA: return step->length > 0;
  case STEP_WAIT:
    return step->length == 9 && arguments[0] <= (WAIT_BUSY_HIGH | WAIT_MUST_START) &&
           is_time(arguments + 1) && is_time(arguments + 5);
  case STEP_READ: return step->length == 2 || step->length == 3;
  case STEP_DISARM: return step->length == 0;
  case STEP_SELECT: return step->length == 1 && arguments[0] != 0 && !(arguments[0] & ~chips);
  default: return true;
  }
}

static status_t check_list(step_list_t list, uint8_t chips, bool is_power_down) {
  step_t step;
  while (steps_take(&list, &step)) {
    if (step.op < STEP_POWER || step.op > STEP_SELECT) return STATUS_UNSUPPORTED;
    // A power-down has no host to report to, and cannot replace itself.
    if (is_power_down && step.op >= STEP_READ && step.op <= STEP_DISARM) return STATUS_BAD_ARGUMENT;
    if (!arguments_valid(&step, chips)) return STATUS_BAD_ARGUMENT;
    if (step.op == STEP_ARM) {
      status_t status = check_list((step_list_t){step.arguments, step.length}, chips, true);
      if (status != STATUS_OK) return status;
    }
  }
  return list.left == 0 ? STATUS_OK : STATUS_BAD_ARGUMENT;
}

status_t steps_check(step_list_t list, uint8_t chips) { return check_list(list, chips, false); }
