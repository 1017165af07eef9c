import type { Chip } from './chip.js';
import { US } from './registers.js';
import { ADDRESS, EP_ABORT, EP_STALL_ARM, SIE_CTRL, type UsbController } from './usb-controller.js';
import { hex } from './violations.js';

const [BUFFER_CONTROLS, EP0_DATA, FIRST_FREE] = [0x80, 0x100, 0x180];
const [ENABLE, DOUBLE_BUFFERED, INTERRUPT_PER_BUFFER] = [1 << 31, 1 << 30, 1 << 29];
const [FULL, DATA1, SELECT_FIRST, STALL, AVAILABLE] = [15, 13, 12, 11, 10].map((bit) => 1 << bit);
const LENGTH = 0x3ff;
const BULK = 2;
/** One cycle of the 48 MHz USB clock, in ns. */
const USB_CYCLE = 1e9 / 48e6;

/** A buffer that the controller has taken for one packet. */
export interface Claim {
  readonly pid: number;
  readonly data: Uint8Array;
  /** Hands it back to the firmware, with what was received. */
  finish(received?: Uint8Array): void;
}

/** Endpoints are counted as the controller does: twice the number, plus 1 for OUT. */
export const slotOf = (number: number, out: boolean) => 2 * number + (out ? 1 : 0);
export const nameOf = (slot: number) => `EP${slot >> 1} ${slot & 1 ? 'OUT' : 'IN'}`;

/** The controller's side of each token, worked from the dual-port RAM. */
export class Endpoints {
  /** Whether the host has begun to configure the device. */
  configured = false;

  #nextHalf = new Uint8Array(32);
  /** When each half of each buffer control was last changed. */
  #changed = new Float64Array(64);

  constructor(
    readonly chip: Chip,
    readonly controller: UsbController,
  ) {
    chip.onDpramWrite = (offset, before) => {
      if (offset >= EP0_DATA) return;
      if (offset >= BUFFER_CONTROLS) this.#checkWrite((offset - BUFFER_CONTROLS) >> 2, before);
      controller.onChange();
    };
  }

  answersTo(address: number) {
    return this.controller.listening && (this.controller.get(ADDRESS) & 0x7f) === address;
  }

  claim(slot: number): Claim | 'nak' | 'stall' | 'silent' {
    const { chip, controller } = this;
    const view = chip.usbDPRAMView;
    const endpoint = this.#endpointControl(slot);
    if (!(endpoint & ENABLE)) return 'silent';
    if (controller.get(EP_ABORT) & (1 << slot)) return 'nak';
    const stallArmed = slot > 1 || controller.get(EP_STALL_ARM) & (1 << slot);
    if (stallArmed && view.getUint16(BUFFER_CONTROLS + 4 * slot, true) & STALL) return 'stall';

    const double = (endpoint & DOUBLE_BUFFERED) !== 0;
    const half = double ? this.#nextHalf[slot] : 0;
    const at = BUFFER_CONTROLS + 4 * slot + 2 * half;
    const control = view.getUint16(at, true);
    if (!(control & AVAILABLE)) return 'nak';

    const start = (endpoint & 0xffff) + 64 * half;
    const length = control & LENGTH;
    const misplaced = slot > 1 && (start % 64 || start < FIRST_FREE || start + length > 4096);
    if (misplaced || length > 64 || !(control & FULL) === !(slot & 1)) {
      chip.report('bad-buffer', `${nameOf(slot)} is armed as ${hex(control)} at ${hex(start)}.`);
    }
    return {
      pid: control & DATA1 ? 1 : 0,
      data: chip.usbDPRAM.slice(start, start + length),
      finish: (received) => {
        let result = control & ~(AVAILABLE | FULL | SELECT_FIRST);
        if (received) {
          chip.usbDPRAM.set(received, start);
          result = (result & ~LENGTH) | FULL | received.length;
        }
        view.setUint16(at, result, true);
        if (double) this.#nextHalf[slot] = half ^ 1;
        if (endpoint & INTERRUPT_PER_BUFFER) controller.flagBuffer(1 << slot, half, double);
      },
    };
  }

  #endpointControl(slot: number) {
    if (slot > 1) return this.chip.usbDPRAMView.getUint32(4 * slot, true);
    // EP0's settings are in SIE_CTRL, at the same bits.
    const settings = this.controller.get(SIE_CTRL) & (DOUBLE_BUFFERED | INTERRUPT_PER_BUFFER);
    return ENABLE | settings | EP0_DATA;
  }

  #checkWrite(slot: number, before: number) {
    const after = this.chip.usbDPRAMView.getUint32(BUFFER_CONTROLS + 4 * slot, true);
    if (after & ~before & SELECT_FIRST) this.#nextHalf[slot] = 0;
    for (const half of [0, 1]) {
      const [was, is] = [before, after].map((word) => (word >>> (16 * half)) & 0xffff);
      if ((was ^ is) & ~AVAILABLE) this.#changed[2 * slot + half] = this.chip.clock.nanos;
      if (is & ~was & AVAILABLE) this.#checkArming(slot, this.#changed[2 * slot + half]);
    }
  }

  #checkArming(slot: number, changed: number) {
    const { report, clock } = this.chip;
    const name = nameOf(slot);
    if (clock.nanos - changed < USB_CYCLE) {
      report('available-early', `${name} was made available before its other bits had settled.`);
    }
    if (slot > 1 && !this.configured) {
      report('armed-unconfigured', `${name} was armed before SET_CONFIGURATION.`);
    }
    const bulkIn = !(slot & 1) && ((this.#endpointControl(slot) >> 26) & 3) === BULK;
    const intoFrame = (clock.nanos - this.controller.frameStart) / US;
    // The window opens at 800 µs; a few more pass between the firmware's test and its write.
    if (bulkIn && intoFrame > 810 && intoFrame < 998) {
      report('erratum-e15', `${name} was armed in the last 200 µs of a frame.`);
    }
  }
}
