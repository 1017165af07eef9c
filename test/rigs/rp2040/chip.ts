// What the rig needs of either emulated chip, and what their instruction loops share.
import type { RP2040 } from 'rp2040js';
import type { ChipMap } from './registers.js';
import type { Report } from './violations.js';

export type ChipModel = 'rp2040' | 'rp2350';

/** RAM starts filled with this, so that a variable that nothing has set does not read as 0. */
export const RAM_PATTERN = 0xa5;

type Emulator = Pick<
  RP2040,
  | ('clock' | 'clkSys' | 'clocks' | 'pllSys' | 'pllUsb' | 'gpio' | 'sio' | 'dma')
  | ('flash' | 'sram' | 'usbDPRAM' | 'usbDPRAMView')
  | ('peripherals' | 'findPeripheral' | 'setInterrupt')
>;

export interface Chip extends Emulator {
  readonly model: ChipModel;
  readonly map: ChipMap;
  readonly report: Report;
  /** 1 is an RP2040 of stepping B0 or B1, and 2 is any later chip. */
  readonly revision: 1 | 2;
  /** Set to return from `run` at once. */
  paused: boolean;
  onDpramWrite: (offset: number, before: number) => void;
  beforeSioRead: (offset: number) => void;
  /** Fills the flash, and leaves the core where the boot ROM takes over or hands over. */
  boot(flash: Uint8Array, uniqueId: string): void;
  /** Runs for `nanos` of simulated time, or until `paused` is set. */
  run(nanos: number): void;
  /** Wakes the core, and has it go on from `address`. */
  jumpTo(address: number): void;
}

/** Thrown through the instruction loop when the program stops running. */
export class Stop extends Error {
  constructor(readonly reason: 'watchdog' | 'bootsel' | 'panic') {
    super(reason);
  }
}

/** A loop that comes back to a status register with nothing changed can skip to the next alarm. */
export class SpinDetector {
  spinning = false;
  /** Set to -1 by any access that may have changed something. */
  validUntil = -1;
  #before = new Uint32Array(16);
  #misses = 0;

  constructor(
    readonly clock: Chip['clock'],
    readonly registers: Uint32Array,
  ) {}

  notePoll() {
    const { clock, registers } = this;
    if (clock.nanos < this.validUntil) {
      let same = 0;
      while (same < 16 && registers[same] === this.#before[same]) same++;
      this.spinning = same === 16;
      if (this.spinning || ++this.#misses < 3) return;
    }
    this.#before.set(registers);
    this.validUntil = clock.nanos + clock.nanosToNextAlarm;
    this.#misses = 0;
  }
}

export function put(view: DataView, offset: number, value: number, size: number) {
  if (size === 4) view.setUint32(offset, value, true);
  else if (size === 2) view.setUint16(offset, value, true);
  else view.setUint8(offset, value);
}

/** Stores into the USB controller's RAM, and tells the controller. */
export function writeDpram(chip: Chip, offset: number, value: number, size: number) {
  const before = chip.usbDPRAMView.getUint32(offset & ~3, true);
  put(chip.usbDPRAMView, offset, value, size);
  chip.onDpramWrite(offset & ~3, before);
}
