// The portable core, as a port's main() sees it.
#pragma once

void bridge_start(void);
// Runs one frame, or sleeps a little. Call it for ever.
void bridge_poll(void);
