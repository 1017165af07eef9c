// What main() sets up before the core runs.
#pragma once

void system_start(void);
void wire_start(void);
// Attaches to the bus. From then on the USB layer is reached through the links of board.h.
void usb_start(void);
