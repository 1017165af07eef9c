#include "bridge.h"
#include "start.h"

int main(void) {
  system_start();
  wire_start();
  usb_start();
  bridge_start();
  for (;;) bridge_poll();
}
