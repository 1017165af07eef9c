// The encoding of steps, and the checks that a list of them passes before any of it runs.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "protocol.h"

typedef struct {
  uint8_t op;
  uint16_t length;
  const uint8_t *arguments;
} step_t;

typedef struct {
  const uint8_t *next;
  uint32_t left;
} step_list_t;

// False at the end of the list, or at a step that runs past it.
bool steps_take(step_list_t *list, step_t *step);
// `chips` are the SELECT_ bits that have a pin.
status_t steps_check(step_list_t list, uint8_t chips);
