// The pins of the map in use, as plain GPIOs.
#pragma once

#include "board.h"

// Returns false, and leaves the levels alone, if this map is already in use.
bool pins_attach(const pins_t *wanted);
uint8_t pins_number(int role);
// The role's bit among the GPIOs, or 0 if it has no pin.
uint32_t pins_mask(int role);
// Does nothing for a role that has no pin.
void pins_put(int role, bool high);
