import { BasePeripheral } from 'rp2040js';
import type { Chip } from './chip.js';
import { checkUsbClocks } from './power.js';
import { US } from './registers.js';
import { hex } from './violations.js';

export const ADDRESS = 0x00;
const MAIN_CTRL = 0x40;
const SOF_RD = 0x48;
export const SIE_CTRL = 0x4c;
const SIE_STATUS = 0x50;
const BUFF_STATUS = 0x58;
const SHOULD_HANDLE = 0x5c;
export const EP_ABORT = 0x60;
const EP_ABORT_DONE = 0x64;
export const EP_STALL_ARM = 0x68;
const MUXING = 0x74;
const POWER = 0x78;
const [INTR, INTE, INTF, INTS] = [0x8c, 0x90, 0x94, 0x98];

const [PULL_DOWN, PULL_UP, TRANSCEIVER_PD] = [1 << 15, 1 << 16, 1 << 18];
const [CONTROLLER_ENABLED, PHY_ISOLATED] = [1 << 0, 1 << 2];
const [TO_PHY, TO_DIGITAL_PAD] = [0b1001, 0b0100];
const VBUS_FORCED = 0b1100;
const [LINE_J, SUSPENDED, RESUME, CONNECTED, SETUP_RECEIVED, BUS_RESET] = [
  2, 4, 11, 16, 17, 19,
].map((bit) => 1 << bit);
/** The INTR bit that each SIE_STATUS flag raises. */
const INTERRUPTS = [
  [BUS_RESET, 1 << 12],
  [SUSPENDED, 1 << 14],
  [RESUME, 1 << 15],
  [SETUP_RECEIVED, 1 << 16],
];
const [BUFFER_INTERRUPT, FRAME_INTERRUPT] = [1 << 4, 1 << 17];

/** The device controller's registers and line state. `Endpoints` moves the packets. */
export class UsbController extends BasePeripheral {
  /** Called when the firmware may have made a NAKed endpoint ready. */
  onChange: () => void = () => undefined;
  /** When the last start-of-frame packet came. */
  frameStart = -Infinity;

  #registers = new Uint32Array(64);
  #newFrame = false;
  #inReset = false;
  #hostHasReset = false;
  #forcedSince = 0;
  /** Endpoints whose second buffer finished while the first was still flagged. */
  #flaggedTwice = 0;

  constructor(readonly chip: Chip) {
    super(chip, 'USB');
    this.onReset();
  }

  get(offset: number) {
    return this.#registers[offset >> 2];
  }

  #set(offset: number, value: number) {
    this.#registers[offset >> 2] = value;
    this.chip.setInterrupt(this.chip.map.usbIrq, this.readUint32(INTS) !== 0);
  }

  get pulledUp() {
    return (this.get(SIE_CTRL) & PULL_UP) !== 0;
  }

  /** Whether packets reach the controller at all. */
  get listening() {
    return this.get(MUXING) === TO_PHY && (this.get(SIE_STATUS) & CONNECTED) !== 0;
  }

  onReset() {
    this.#registers.fill(0);
    this.#flaggedTwice = 0;
    if (this.chip.model !== 'rp2350') return;
    this.#registers[MAIN_CTRL >> 2] = PHY_ISOLATED;
    this.#registers[SIE_CTRL >> 2] = PULL_DOWN;
  }

  /** The host holds both lines low, or lets them go. */
  driveReset(active: boolean) {
    this.#inReset = active;
    this.#hostHasReset = true;
    const status = this.get(SIE_STATUS);
    if (active) this.#set(SIE_STATUS, (status | BUS_RESET) & ~CONNECTED);
    // Erratum E5: behind a busy hub, B0 and B1 never see the idle line that ends a reset.
    else if (this.chip.revision > 1) this.#set(SIE_STATUS, status | CONNECTED);
  }

  suspend(suspended: boolean) {
    this.#set(SIE_STATUS, this.get(SIE_STATUS) | (suspended ? SUSPENDED : RESUME));
  }

  startFrame() {
    this.frameStart = this.chip.clock.nanos;
    this.#newFrame = true;
    this.#set(SOF_RD, (this.get(SOF_RD) + 1) & 0x7ff);
  }

  receiveSetup(packet: Uint8Array) {
    this.chip.usbDPRAM.set(packet);
    this.#set(EP_STALL_ARM, 0);
    this.#set(SIE_STATUS, this.get(SIE_STATUS) | SETUP_RECEIVED);
  }

  flagBuffer(bit: number, half: number, doubleBuffered: boolean) {
    if (this.get(BUFF_STATUS) & bit) this.#flaggedTwice |= doubleBuffered ? bit : 0;
    else this.#set(SHOULD_HANDLE, (this.get(SHOULD_HANDLE) & ~bit) | (half ? bit : 0));
    this.#set(BUFF_STATUS, this.get(BUFF_STATUS) | bit);
  }

  override readUint32(offset: number) {
    switch (offset) {
      case SOF_RD:
        this.#newFrame = false;
        this.#set(SOF_RD, this.get(SOF_RD));
        break;
      case SIE_STATUS:
        return this.#status();
      case EP_ABORT_DONE:
        return this.get(EP_ABORT);
      case INTR:
        return this.#rawInterrupts();
      case INTS:
        return (this.#rawInterrupts() & this.get(INTE)) | this.get(INTF);
    }
    return this.get(offset & 0xff);
  }

  override writeUint32(offset: number, value: number) {
    const before = this.get(offset);
    if (offset === SIE_STATUS) value = before & ~(this.rawWriteValue & ~CONNECTED);
    if (offset === BUFF_STATUS) {
      const again = this.#flaggedTwice & this.rawWriteValue;
      this.#flaggedTwice &= ~again;
      this.#set(SHOULD_HANDLE, this.get(SHOULD_HANDLE) ^ again);
      value = (before & ~this.rawWriteValue) | again;
    }
    if (offset === MUXING) this.#forcedSince = this.chip.clock.nanos;
    if (offset === MUXING && value & TO_DIGITAL_PAD && !this.#hostHasReset) {
      this.chip.report('erratum-e5', 'The fix took the lines from the PHY before any bus reset.');
    }
    // With the pull-up off the host holds both lines low, which the controller takes for a reset.
    if (offset === MAIN_CTRL && value & CONTROLLER_ENABLED && !this.pulledUp) {
      this.#set(SIE_STATUS, this.get(SIE_STATUS) | BUS_RESET);
    }
    if (offset === EP_ABORT && value && this.chip.revision === 1) {
      this.chip.report('erratum-e2', 'EP_ABORT cannot be cleared again on B0 and B1.');
    }
    this.#set(offset, value);
    if (offset === SIE_CTRL && value & ~before & PULL_UP) this.#checkAttach();
    this.onChange();
  }

  #status() {
    const forced = this.get(MUXING) & TO_DIGITAL_PAD;
    if (forced && this.chip.clock.nanos - this.#forcedSince >= 800 * US) {
      this.#set(SIE_STATUS, this.get(SIE_STATUS) | CONNECTED);
    }
    const isLow = this.#inReset || !this.pulledUp;
    return this.get(SIE_STATUS) | (isLow && !forced ? 0 : LINE_J);
  }

  #rawInterrupts() {
    let raised = this.#newFrame ? FRAME_INTERRUPT : 0;
    if (this.get(BUFF_STATUS)) raised |= BUFFER_INTERRUPT;
    const status = this.get(SIE_STATUS);
    for (const pair of INTERRUPTS) if (status & pair[0]) raised |= pair[1];
    return raised;
  }

  #checkAttach() {
    checkUsbClocks(this.chip);
    const expect = (name: string, offset: number, mask: number, value: number) => {
      if ((this.get(offset) & mask) === value) return;
      this.chip.report('usb-phy', `The pull-up came on with ${name} at ${hex(this.get(offset))}.`);
    };
    expect('USB_MUXING', MUXING, 15, TO_PHY);
    expect('USB_PWR', POWER, VBUS_FORCED, VBUS_FORCED);
    expect('MAIN_CTRL', MAIN_CTRL, 7, CONTROLLER_ENABLED);
    expect('SIE_CTRL', SIE_CTRL, TRANSCEIVER_PD | PULL_DOWN, 0);
  }
}
