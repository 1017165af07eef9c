// Brings the controller up and hands out its interrupts.
#include "hardware/irq.h"
#include "hardware/resets.h"
#include "hardware/structs/usb.h"
#include "hardware/sync.h"
#include "hardware/timer.h"
#include "pico/fix/rp2040_usb_device_enumeration.h"
#include "start.h"
#include "usb.h"

// After a watchdog restart, the host must see the device leave before it comes back.
#define DETACHED_US 5000u

static void on_interrupt(void) {
  uint32_t status = usb_hw->ints;
  bool at_frame_start = status & USB_INTS_DEV_SOF_BITS;
  if (at_frame_start) (void)usb_hw->sof_rd;

  if (status & USB_INTS_BUS_RESET_BITS) {
    hw_clear_bits(&usb_hw->sie_status, USB_SIE_STATUS_BUS_RESET_BITS);
    control_reset();
    // Erratum RP2040-E5: early chips can miss the end of a reset behind a busy hub. Until the
    // pull-up is on, the idle lines only look like a reset.
    if (usb_hw->sie_ctrl & USB_SIE_CTRL_PULLUP_EN_BITS) rp2040_usb_device_enumeration_fix();
  }
  // Packets come before a SETUP, which may end the transfer that they belong to.
  if (status & USB_INTS_BUFF_STATUS_BITS) {
    control_on_buffers();
    links_on_buffers();
  }
  if (status & USB_INTS_SETUP_REQ_BITS) {
    hw_clear_bits(&usb_hw->sie_status, USB_SIE_STATUS_SETUP_REC_BITS);
    control_on_setup();
  }
  links_service(at_frame_start);
  __sev();
}

void usb_start(void) {
  reset_unreset_block_num_wait_blocking(RESET_USBCTRL);
  io_rw_32 *dpram = (io_rw_32 *)USBCTRL_DPRAM_BASE;
  for (uint32_t i = 0; i < USB_DPRAM_SIZE / sizeof *dpram; i++) dpram[i] = 0;

  usb_hw->muxing = USB_USB_MUXING_TO_PHY_BITS | USB_USB_MUXING_SOFTCON_BITS;
  // A Pico does not wire VBUS to the controller.
  usb_hw->pwr = USB_USB_PWR_VBUS_DETECT_BITS | USB_USB_PWR_VBUS_DETECT_OVERRIDE_EN_BITS;
  // Written whole, these also end an RP2350's PHY isolation and turn its pull-downs off.
  usb_hw->main_ctrl = USB_MAIN_CTRL_CONTROLLER_EN_BITS;
  usb_hw->sie_ctrl = USB_SIE_CTRL_EP0_INT_1BUF_BITS;
  usb_hw->inte = USB_INTS_BUFF_STATUS_BITS | USB_INTS_BUS_RESET_BITS | USB_INTS_SETUP_REQ_BITS;
  irq_set_exclusive_handler(USBCTRL_IRQ, on_interrupt);
  irq_set_enabled(USBCTRL_IRQ, true);

  uint32_t start = time_us_32();
  while (time_us_32() - start < DETACHED_US) system_sleep(DETACHED_US);
  hw_set_bits(&usb_hw->sie_ctrl, USB_SIE_CTRL_PULLUP_EN_BITS);
}
