// What steps do to the panel, and the power-down that is kept ready for it.
#pragma once

#include "board.h"
#include "steps.h"

// Cuts off a panel that a watchdog restart left live.
void panel_recover(void);
void panel_attach(const pins_t *pins);
// Also goes back to the first chip.
void panel_configure(const spi_settings_t *spi);
// The SELECT_ bits that have a pin.
uint8_t panel_wired_chips(void);

// Runs a checked step other than a read or a sample.
status_t panel_run(const step_t *step);
status_t panel_start_read(const uint8_t *code);
bool panel_sample(bool pull_up);

bool panel_is_armed(void);
// Runs the armed steps, if there are any.
status_t panel_power_down(void);
